cmake_minimum_required(VERSION 3.18)
project(earsearch LANGUAGES C CXX)

option(EARSEARCH_WERROR "Treat warnings as errors" OFF)
option(EARSEARCH_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
set(EARSEARCH_LEAVE_OUT "" CACHE STRING "For a quick build: the paths that the portable one replaces")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
add_compile_options(-fno-exceptions -fno-rtti -Wall -Wextra -Wshadow -Wconversion)
if(EARSEARCH_WERROR)
  add_compile_options(-Werror)
endif()

set(src ${CMAKE_CURRENT_SOURCE_DIR}/earsearch/kernel/src)
include_directories(${src})
add_library(kernel MODULE ${src}/api.cpp ${src}/core/crash.cpp)
set_target_properties(kernel PROPERTIES PREFIX "" OUTPUT_NAME libearsearch SUFFIX .so)

# A sample of a tree must round alike on every processor.
set_source_files_properties(${src}/api.cpp PROPERTIES COMPILE_OPTIONS "-ffp-contract=off;-fno-math-errno")

# The bounds on the errors of eigenvalues count on each operation being rounded by itself.
set_source_files_properties(${src}/questions/factories.cpp PROPERTIES COMPILE_FLAGS
                            "-ffp-contract=off -fno-math-errno -Wno-psabi")

# Each tree's folder has an open.cpp, which is compiled for each instruction set, and there for the
# sum of the widths 16, 32 and 64 that gain from it. api.cpp knows what is left out.
file(GLOB trees CONFIGURE_DEPENDS ${src}/*/open.cpp)
set(everything ${src}/questions/factories.cpp ${trees})
list(REMOVE_ITEM trees ${src}/check/open.cpp)

function(add_path name sources widths)
  if(name IN_LIST EARSEARCH_LEAVE_OUT)
    set_property(SOURCE ${src}/api.cpp APPEND PROPERTY COMPILE_DEFINITIONS ${name}=portable)
    return()
  endif()
  add_library(${name} OBJECT ${${sources}})
  target_compile_definitions(${name} PRIVATE EARSEARCH_PATH=${name} EARSEARCH_WIDTHS=${widths})
  target_compile_options(${name} PRIVATE ${ARGN})
  target_link_libraries(kernel PRIVATE ${name})
endfunction()

# The walk is many small functions. GCC's default budget for inlining runs out on three widths.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT EARSEARCH_SANITIZE)
  set(for_speed --param=inline-unit-growth=400 --param=max-inline-insns-auto=40)
  set_source_files_properties(${src}/questions/factories.cpp ${src}/check/open.cpp PROPERTIES
                              COMPILE_OPTIONS --param=max-inline-insns-auto=15)
  string(APPEND CMAKE_CXX_FLAGS_RELEASE " -O2")
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  add_path(avx2 everything 112 -mavx2 -mbmi -mbmi2 -mpopcnt ${for_speed})
  add_path(ssse3 trees 48 -mssse3 -mpopcnt $<$<CONFIG:Release>:-O1>)
  add_path(portable everything 64 $<$<CONFIG:Release>:-O1>) # for processors from before 2008
  target_compile_definitions(kernel PRIVATE EARSEARCH_X86)
else()
  add_path(portable everything 112 ${for_speed})
endif()

if(EARSEARCH_SANITIZE)
  string(APPEND CMAKE_CXX_FLAGS " -O1 -fsanitize=address,undefined -fno-sanitize-recover=all")
else()
  # Grid nodes may have an old C++ runtime or none, so the kernel links against libc alone.
  set(CMAKE_CXX_IMPLICIT_LINK_LIBRARIES "")
  set_target_properties(kernel PROPERTIES LINKER_LANGUAGE C)
endif()

install(TARGETS kernel DESTINATION earsearch/engines/kernel)
if(NOT SKBUILD_STATE STREQUAL "editable")
  install(DIRECTORY condor workflows DESTINATION earsearch/data USE_SOURCE_PERMISSIONS)
endif()
