add_library(pushforward_warnings INTERFACE)
target_compile_options(pushforward_warnings INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
  -Wnon-virtual-dtor -Woverloaded-virtual -Wformat=2 $<$<BOOL:${PUSHFORWARD_WERROR}>:-Werror>)

# A layer is the sources of one folder. They are compiled as one unit, which saves most of the time
# of a first build; CMAKE_UNITY_BUILD=OFF compiles them one by one.
option(CMAKE_UNITY_BUILD "Compile each layer as one unit" ON)
function(add_layer folder)
  cmake_path(GET folder FILENAME name)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  list(FILTER sources EXCLUDE REGEX "/module\\.cpp$")
  add_library(pushforward_${name} STATIC ${sources})
  set_target_properties(pushforward_${name} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(pushforward_${name} PUBLIC .)
  target_link_libraries(pushforward_${name} PUBLIC ${ARGN} PRIVATE pushforward_warnings)
endfunction()

add_layer(support Threads::Threads)
add_layer(modular pushforward_support PkgConfig::HIGHWAY ${FLINT_LIBRARY} ${GMP_LIBRARY})
set_source_files_properties(modular/simd.cpp modular/simd_transform.cpp PROPERTIES
                            SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_OPTIONS $<$<NOT:$<BOOL:${PUSHFORWARD_SANITIZE}>>:-O3>)
# linear/ has only headers.
add_layer(symbolic pushforward_modular)
add_layer(forms pushforward_symbolic)
add_layer(reader pushforward_forms)
add_layer(quotient pushforward_symbolic)
add_layer(groebner pushforward_quotient)
add_layer(job pushforward_forms pushforward_quotient)
add_layer(methods pushforward_job)
add_layer(reconstruct pushforward_symbolic)
add_layer(dlogs pushforward_forms pushforward_reconstruct)
add_layer(fractions pushforward_dlogs pushforward_quotient)
add_layer(checkpoint pushforward_job pushforward_reader)
add_layer(sources pushforward_methods)
add_layer(sources/by_groebner pushforward_sources pushforward_groebner)
if(ARB_LIBRARY)
  add_layer(tracking pushforward_forms ${ARB_LIBRARY})
  # Double-doubles rest on each product being rounded, so only the doubles fuse products and sums.
  target_compile_options(pushforward_tracking PRIVATE -ffp-contract=off)
  target_compile_options(pushforward_tracking PUBLIC -fopenmp-simd)
  # For AVX2, GCC would copy lanes in pieces of 16 bytes, and each wider load of a copy would stall.
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-mmove-max=512 HAS_WIDE_COPIES)
  set_source_files_properties(tracking/simd_doubles.cpp tracking/simd_double_doubles.cpp
                              tracking/simd_lane_ball.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                              COMPILE_OPTIONS $<$<BOOL:${HAS_WIDE_COPIES}>:-mmove-max=512>)
  # A step gains from AVX2 and AVX-512 alone, and each further copy of it takes long to compile. The
  # bits below HWY_AVX3 stand for the extensions of AVX-512.
  set_source_files_properties(tracking/simd_doubles.cpp tracking/simd_double_doubles.cpp PROPERTIES
                              COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|(HWY_AVX3-1))")
  set_property(SOURCE tracking/simd_doubles.cpp APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=fast)
  add_layer(sources/by_tracking pushforward_sources pushforward_tracking)
  target_compile_definitions(pushforward_by_tracking PRIVATE PUSHFORWARD_HAS_ARB)
else()
  add_library(pushforward_by_tracking STATIC sources/by_tracking/obstacle.cpp)
  target_link_libraries(pushforward_by_tracking PUBLIC pushforward_sources PRIVATE pushforward_warnings)
endif()
add_layer(engines/exact pushforward_methods)
add_layer(engines/sampled pushforward_sources pushforward_fractions pushforward_checkpoint)
add_layer(engines/dispatch pushforward_exact pushforward_sampled pushforward_by_groebner
          pushforward_by_tracking)
add_layer(runner pushforward_dispatch)

# Singular's symbols come from the process that loads the module, so only its headers are taken here.
add_library(singular_headers INTERFACE)
target_include_directories(singular_headers SYSTEM INTERFACE ${SINGULAR_INCLUDE_DIRS})
target_compile_options(singular_headers INTERFACE ${SINGULAR_CFLAGS_OTHER} -DDYNAMIC_VERSION)
add_layer(singular pushforward_runner ${CMAKE_DL_LIBS})
target_link_libraries(pushforward_singular PRIVATE singular_headers)
list(JOIN PUSHFORWARD_LIBRARIES " " library_names)
target_compile_definitions(pushforward_singular PRIVATE PUSHFORWARD_LIBRARIES="${library_names}")

function(add_singular_module name folder)
  add_library(${name} MODULE "${PROJECT_SOURCE_DIR}/src/singular/module.cpp")
  set_target_properties(${name} PROPERTIES PREFIX "" OUTPUT_NAME pushforward_core
                        LIBRARY_OUTPUT_DIRECTORY "${folder}" UNITY_BUILD OFF)
  target_link_libraries(${name} PRIVATE pushforward_singular singular_headers pushforward_warnings)
  # The module exports only its entry, and leaves Singular's symbols undefined.
  if(APPLE)
    target_link_options(${name} PRIVATE LINKER:-exported_symbol,_mod_init
                        LINKER:-undefined,dynamic_lookup)
  else()
    target_link_options(${name} PRIVATE
                        "LINKER:--version-script=${PROJECT_SOURCE_DIR}/src/singular/module.map")
  endif()
endfunction()
add_singular_module(pushforward_core "${PUSHFORWARD_PATH}")

# ./run goes on without the optional parts if they do not build.
add_custom_target(optional_parts)
add_custom_target(product DEPENDS pushforward_core optional_parts)

# For programs that start Singular's kernel themselves.
add_library(pushforward_standalone INTERFACE)
target_link_libraries(pushforward_standalone INTERFACE pushforward_singular ${SINGULAR_LINK_LIBRARIES})
target_compile_definitions(pushforward_standalone INTERFACE
                           PUSHFORWARD_SINGULAR="${SINGULAR_EXECUTABLE}")
# A Singular from conda needs a newer C++ library than the compiler's, and finds it when it is loaded.
if(NOT APPLE)
  target_link_options(pushforward_standalone INTERFACE LINKER:--allow-shlib-undefined)
endif()

if(MPI_CXX_FOUND)
  add_executable(pushforward-worker worker/main.cpp worker/relay.cpp)
  set_target_properties(pushforward-worker PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PUSHFORWARD_PATH}"
                        UNITY_BUILD OFF)
  target_link_libraries(pushforward-worker PRIVATE pushforward_standalone MPI::MPI_CXX
                        pushforward_warnings)
  add_dependencies(optional_parts pushforward-worker)
endif()
