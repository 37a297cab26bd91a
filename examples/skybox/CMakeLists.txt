# Builds by itself against an installed quincunx, and as part of quincunx's own tests.
cmake_minimum_required(VERSION 3.21)
project(skybox LANGUAGES C)

if(PROJECT_IS_TOP_LEVEL)
    find_package(quincunx REQUIRED)
endif()
find_package(glfw3 REQUIRED)
find_package(OpenGL REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(STB REQUIRED IMPORTED_TARGET stb)

add_executable(skybox skybox.c)
target_link_libraries(skybox PRIVATE glfw OpenGL::GL PkgConfig::STB)
target_compile_definitions(skybox PRIVATE
    SHADER_DIR="${quincunx_SHADER_DIR}"
    SKYBOX_FRAG="${CMAKE_CURRENT_SOURCE_DIR}/skybox.frag")
