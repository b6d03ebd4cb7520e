# Finds the headers and libraries of one Singular: by default the first on the PATH. Only the command
# is cached, so that all else follows when it starts another Singular.
find_program(SINGULAR_COMMAND Singular NO_CMAKE_PATH NO_CMAKE_ENVIRONMENT_PATH REQUIRED
             DOC "The command that starts the Singular to build for")
execute_process(COMMAND "${CMAKE_CURRENT_LIST_DIR}/describe-singular" "${SINGULAR_COMMAND}"
                OUTPUT_VARIABLE description ERROR_VARIABLE complaint RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "${complaint}")
endif()
foreach(key executable version prefix cflags libs flint flint_include gmp gmp_include stamp)
  string(REGEX MATCH "\n${key}=([^\n]*)" line "\n${description}")
  string(TOUPPER ${key} name)
  set(SINGULAR_${name} "${CMAKE_MATCH_1}")
endforeach()
message(STATUS "Building for Singular ${SINGULAR_VERSION}: ${SINGULAR_EXECUTABLE}")

# Moves the words that start with `flag` from one list to another, without the flag.
function(take_flags flag from into)
  set(taken ${${from}})
  list(FILTER taken INCLUDE REGEX "^${flag}")
  list(TRANSFORM taken REPLACE "^${flag}" "")
  list(FILTER ${from} EXCLUDE REGEX "^${flag}")
  set(${from} ${${from}} PARENT_SCOPE)
  set(${into} ${taken} PARENT_SCOPE)
endfunction()
separate_arguments(SINGULAR_CFLAGS_OTHER UNIX_COMMAND "${SINGULAR_CFLAGS}")
separate_arguments(link_flags UNIX_COMMAND "${SINGULAR_LIBS}")
take_flags(-I SINGULAR_CFLAGS_OTHER SINGULAR_INCLUDE_DIRS)
take_flags(-L link_flags SINGULAR_LIBRARY_DIRS)
take_flags(-l link_flags library_names)

# Two copies of FLINT or GMP in one process crash, so those that Singular has loaded come first.
function(find_beside_singular name result)
  string(TOUPPER ${name} key)
  if(name MATCHES "^(flint|gmp)$" AND SINGULAR_${key})
    set(path_of_library "${SINGULAR_${key}}")
  else()
    find_library(path_of_library ${name} HINTS ${SINGULAR_LIBRARY_DIRS} NO_CACHE REQUIRED)
  endif()
  set(${result} "${path_of_library}" PARENT_SCOPE)
endfunction()
find_beside_singular(flint FLINT_LIBRARY)
find_beside_singular(gmp GMP_LIBRARY)

# Arb is part of FLINT 3. For FLINT 2 only an Arb in the same folder is sure to link the same FLINT.
if(EXISTS "${SINGULAR_FLINT_INCLUDE}/flint/acb.h")
  set(ARB_LIBRARY "${FLINT_LIBRARY}")
else()
  cmake_path(GET FLINT_LIBRARY PARENT_PATH flint_folder)
  find_library(ARB_LIBRARY NAMES flint-arb arb PATHS "${flint_folder}" NO_DEFAULT_PATH NO_CACHE)
endif()

set(SINGULAR_LINK_LIBRARIES "")
foreach(name IN LISTS library_names)
  find_beside_singular(${name} library)
  list(APPEND SINGULAR_LINK_LIBRARIES "${library}")
endforeach()
include_directories(SYSTEM ${SINGULAR_FLINT_INCLUDE} ${SINGULAR_GMP_INCLUDE})
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# An upgrade in place may bring headers that are older than the last build. These unused macros
# change with it, and so make the sources compile again.
list(APPEND SINGULAR_CFLAGS_OTHER -DPUSHFORWARD_SINGULAR_STAMP=${SINGULAR_STAMP})
file(SIZE "${FLINT_LIBRARY}" flint_size)
add_compile_definitions(PUSHFORWARD_FLINT_STAMP=${flint_size})
