cmake_minimum_required(VERSION 3.21)
project(quincunx VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "The whole sphere in one seamless, equal-area square")

# Another project that pulls this one in gets the library alone, which needs only libm and threads.
option(QUINCUNX_PROGRAM "Build the quincunx program" ${PROJECT_IS_TOP_LEVEL})
option(QUINCUNX_VIEWER "Build the viewer's window into the program (needs GLFW)" ON)
option(QUINCUNX_TESTS "Build the tests, benchmarks and examples" OFF)
option(QUINCUNX_WERROR "Treat compiler warnings as errors" OFF)
option(QUINCUNX_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/CompilerFlags.cmake)
include(cmake/Library.cmake)

if(QUINCUNX_PROGRAM)
    include(cmake/Embed.cmake)
    add_subdirectory(third_party)
    add_subdirectory(src)
endif()

if(QUINCUNX_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
