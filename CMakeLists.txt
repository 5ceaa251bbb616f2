cmake_minimum_required(VERSION 3.18)
project(earsearch LANGUAGES C CXX)

option(EARSEARCH_WERROR "Treat warnings as errors" OFF)
option(EARSEARCH_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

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

# Each tree's folder has an open.cpp, which is compiled once for each instruction set.
file(GLOB trees CONFIGURE_DEPENDS ${src}/*/open.cpp)
function(add_path name)
  add_library(${name} OBJECT ${trees})
  target_compile_definitions(${name} PRIVATE EARSEARCH_PATH=${name})
  target_compile_options(${name} PRIVATE ${ARGN})
  target_link_libraries(kernel PRIVATE ${name})
endfunction()

add_path(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  add_path(ssse3 -mssse3 -mpopcnt)
  add_path(avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
  target_compile_definitions(kernel PRIVATE EARSEARCH_X86)
endif()

if(EARSEARCH_SANITIZE)
  string(APPEND CMAKE_CXX_FLAGS " -O1 -fsanitize=address,undefined -fno-sanitize-recover=all")
else()
  # The walk is many small functions. GCC's default budget for inlining runs out on three widths.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    string(APPEND CMAKE_CXX_FLAGS_RELEASE " -O2 --param inline-unit-growth=400 --param max-inline-insns-auto=40")
  endif()
  # Grid nodes may have an old C++ runtime or none, so the kernel links against libc alone.
  set(CMAKE_CXX_IMPLICIT_LINK_LIBRARIES "")
  set_target_properties(kernel PROPERTIES LINKER_LANGUAGE C)
endif()

install(TARGETS kernel DESTINATION earsearch/engines/kernel)
if(NOT SKBUILD_STATE STREQUAL "editable")
  install(DIRECTORY condor workflows DESTINATION earsearch/data USE_SOURCE_PERMISSIONS)
endif()
