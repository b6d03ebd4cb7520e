add_custom_target(test_programs DEPENDS benchmarks foreign_core)

find_package(GTest QUIET)
if(GTest_FOUND)
  file(GLOB_RECURSE layer_tests CONFIGURE_DEPENDS *_test.cpp)
  if(NOT ARB_LIBRARY)
    list(FILTER layer_tests EXCLUDE REGEX /tracking/[a-z_]*\\.cpp$)
  endif()
  add_executable(layer_tests main.cpp ${layer_tests})
  set_target_properties(layer_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 15)
  target_include_directories(layer_tests PRIVATE .)
  target_compile_definitions(layer_tests PRIVATE PUSHFORWARD_TESTS="${CMAKE_CURRENT_SOURCE_DIR}")
  target_compile_options(layer_tests PRIVATE $<$<NOT:$<BOOL:${PUSHFORWARD_SANITIZE}>>:-O1>)
  target_link_libraries(layer_tests PRIVATE pushforward_standalone GTest::gtest)
  add_dependencies(test_programs layer_tests)
endif()

add_executable(parser_fuzzer EXCLUDE_FROM_ALL fuzz/parser_fuzzer.cpp)
target_link_libraries(parser_fuzzer PRIVATE pushforward_reader -fsanitize=fuzzer)

# A module that believes it was built for the next patch level of this Singular.
add_singular_module(foreign_core "${CMAKE_CURRENT_BINARY_DIR}/foreign")
target_compile_definitions(foreign_core PRIVATE "PUSHFORWARD_BUILT_FOR=(SINGULAR_VERSION+1)")

# Each runs in a scratch folder, with these variables set.
set(library_path "${PUSHFORWARD_PATH}")
foreach(folder singular released released/second)
  string(APPEND library_path ":${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
endforeach()
function(add_script_test name)
  add_test(NAME ${name} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/in_scratch_folder" ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 SKIP_RETURN_CODE 77 ENVIRONMENT
    "SOURCE=${PROJECT_SOURCE_DIR};BUILD=${PROJECT_BINARY_DIR};SINGULARPATH=${library_path}")
endfunction()

set(layer_program "${CMAKE_CURRENT_BINARY_DIR}/layer_tests")
add_script_test(layers "${layer_program}" --gtest_brief=1)

# A test is named by the path of its script, without the ending.
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS singular/*.sing ../examples/*.sing shell/*.sh shell/*.exp
     released/*.sing released/*.sh)
foreach(script IN LISTS scripts)
  file(RELATIVE_PATH name "${CMAKE_CURRENT_SOURCE_DIR}" "${script}")
  string(REGEX REPLACE "^\\.\\./|\\.[a-z]+$" "" name "${name}")
  if(name MATCHES "^released/.*examples/")
    add_script_test(${name} "${CMAKE_CURRENT_SOURCE_DIR}/released/run_example" "${script}")
  elseif(script MATCHES "\\.sing$")
    add_script_test(${name} "${CMAKE_CURRENT_SOURCE_DIR}/run_script" "${script}")
  else()
    add_script_test(${name} "${script}")
  endif()
endforeach()

# The test is skipped where one of these programs is missing.
function(test_needs name)
  list(JOIN ARGN ":" programs)
  set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT "NEEDS=${programs}")
endfunction()
set(worker_on_ranks ompi_info "${PUSHFORWARD_PATH}/pushforward-worker")
test_needs(layers "${layer_program}")
test_needs(released/checkpoints ${worker_on_ranks})
test_needs(released/second/worker ${worker_on_ranks})
test_needs(shell/checkpoint pkill)
test_needs(shell/cluster ${worker_on_ranks} pkill)
test_needs(shell/export python3 form cc)
test_needs(shell/hosts pkill)
test_needs(shell/install dpkg-shlibdeps file)
test_needs(shell/latex pdflatex)
test_needs(shell/leaks ps)
test_needs(shell/memory pkill)
test_needs(shell/own_singular ldd objdump)
test_needs(shell/portable lsof perl)
test_needs(shell/posix "${layer_program}" ps)
test_needs(shell/sanitizers "${layer_program}")
test_needs(shell/terminal expect pgrep)
if(NOT ARB_LIBRARY)
  foreach(name examples/cluster_d4 shell/scout singular/homotopy)
    test_needs(${name} Arb)
  endforeach()
endif()

# The scripts of the first release do not state their counts of checks, and never change.
set_property(TEST released/interface APPEND PROPERTY ENVIRONMENT STATED_CHECKS=239)
set_property(TEST released/forms APPEND PROPERTY ENVIRONMENT STATED_CHECKS=62)
set_property(TEST released/checkpoints APPEND PROPERTY ENVIRONMENT "STATED_CHECKS=16 1")

# These two build the project again and a Debian package, so they are left to `./run --test --all`.
set_tests_properties(shell/sanitizers shell/install PROPERTIES LABELS build)
set_tests_properties(shell/sanitizers PROPERTIES COST 1000 TIMEOUT 1500)
