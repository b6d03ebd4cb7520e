cmake_minimum_required(VERSION 3.21)
project(pushforward VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Pushforwards of rational differential forms in Singular")

option(PUSHFORWARD_TESTS "Build the tests and benchmarks" OFF)
option(PUSHFORWARD_MPI "Build the worker program if MPI is found" ON)
option(PUSHFORWARD_WERROR "Treat warnings in src/ as errors" OFF)
option(PUSHFORWARD_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -ftree-vectorize")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(PUSHFORWARD_SANITIZE)
  # Under the sanitizers, -O1 adds more to the build than it takes from the tests. So do three checks
  # of pointers, whose faults the address sanitizer reports at the access.
  set(CMAKE_CXX_FLAGS_RELEASE "-Og -g1 -D_GLIBCXX_ASSERTIONS")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize=null,object-size,pointer-overflow
                      -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(HIGHWAY REQUIRED IMPORTED_TARGET libhwy)
include(cmake/Singular.cmake)
if(PUSHFORWARD_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()

# The libraries, the module and the worker meet in this folder, which is all that SINGULARPATH needs.
set(PUSHFORWARD_PATH "${PROJECT_BINARY_DIR}/singular")
file(MAKE_DIRECTORY "${PUSHFORWARD_PATH}")
set(PUSHFORWARD_LIBRARIES pushforward.lib scattering.lib integrands.lib amplituhedron.lib
    bcfw.lib sixdimensions.lib particles.lib)
foreach(library IN LISTS PUSHFORWARD_LIBRARIES)
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/singular-lib/${library}" "${PUSHFORWARD_PATH}/${library}"
       SYMBOLIC)
endforeach()

add_subdirectory(src)
include(cmake/Install.cmake)
if(PUSHFORWARD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
