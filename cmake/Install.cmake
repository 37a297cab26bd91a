# What `cmake --install` copies. Every installed file finds the others by a relative path, so the
# prefix can be chosen at install time, and moved afterwards.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/quincunx)
set(shader_dir ${CMAKE_INSTALL_DATADIR}/quincunx/shaders)
set(staging ${PROJECT_BINARY_DIR}/generated/install)

install(TARGETS quincunx_static quincunx_shared EXPORT quincunx)
install(FILES src/include/quincunx.h TYPE INCLUDE)
foreach(extension gdshaderinc glsl hlsl metal vulkan.glsl wgsl)
    install(FILES shaders/quincunx.${extension} shaders/quincunx_lighting.${extension}
            DESTINATION ${shader_dir})
endforeach()
install(FILES shaders/prefilter.frag DESTINATION ${shader_dir})
install(FILES integrations/blender/quincunx_world.py integrations/godot/quincunx_sky.gdshader
              integrations/godot/quincunx_sky.shader
        DESTINATION ${CMAKE_INSTALL_DATADIR}/quincunx/integrations)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/quincunx RENAME copyright)

install(EXPORT quincunx NAMESPACE quincunx:: FILE quincunx-targets.cmake DESTINATION ${package_dir})
configure_package_config_file(cmake/quincunx-config.cmake.in ${staging}/quincunx-config.cmake
    INSTALL_DESTINATION ${package_dir} PATH_VARS shader_dir NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(${staging}/quincunx-config-version.cmake
    COMPATIBILITY SameMajorVersion)
install(FILES ${staging}/quincunx-config.cmake ${staging}/quincunx-config-version.cmake
        DESTINATION ${package_dir})

foreach(kind LIBDIR INCLUDEDIR DATADIR)
    file(RELATIVE_PATH pc_${kind} "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_${kind}}")
endforeach()
file(RELATIVE_PATH pc_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pc_prefix "${pc_prefix}")
configure_file(cmake/quincunx.pc.in ${staging}/quincunx.pc @ONLY)
install(FILES ${staging}/quincunx.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT QUINCUNX_PROGRAM)
    return()
endif()
install(TARGETS quincunx)

# The manual and the completions are made by running the program, which a cross build cannot do.
if(NOT CMAKE_CROSSCOMPILING)
    set(manual quincunx.1 quincunx.bash _quincunx quincunx.fish)
    list(TRANSFORM manual PREPEND ${staging}/)
    add_custom_command(OUTPUT ${manual}
        COMMAND ${QUINCUNX_PYTHON} -B ${PROJECT_SOURCE_DIR}/scripts/make_manual.py
                $<TARGET_FILE:quincunx> ${staging}
        DEPENDS quincunx scripts/make_manual.py scripts/read_help.py
        COMMENT "Writing the man page and the shell completions" VERBATIM)
    add_custom_target(quincunx_manual ALL DEPENDS ${manual})
    install(FILES ${staging}/quincunx.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${staging}/quincunx.bash RENAME quincunx
            DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
    install(FILES ${staging}/quincunx.fish
            DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
    # Debian's zsh looks in site-functions under /usr/local, but in vendor-completions under /usr.
    foreach(folder site-functions vendor-completions)
        install(FILES ${staging}/_quincunx DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
    endforeach()
endif()
