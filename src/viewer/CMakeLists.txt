# The stand-ins are compiled in every build, so that they are always checked.
add_library(quincunx_viewer_absent OBJECT absent.c)
add_library(quincunx_player_absent OBJECT video/player_absent.c)
target_link_libraries(quincunx_viewer_absent PRIVATE quincunx_support)
target_link_libraries(quincunx_player_absent PRIVATE quincunx_support glad)

if(NOT QUINCUNX_VIEWER)
    add_library(quincunx_viewer STATIC $<TARGET_OBJECTS:quincunx_viewer_absent>)
    target_link_libraries(quincunx_viewer PUBLIC quincunx_support)
    return()
endif()

include(${PROJECT_SOURCE_DIR}/third_party/viewer.cmake)

add_library(quincunx_viewer STATIC
    app.c
    render/atlas.c
    render/baked_sky.c
    render/camera.c
    render/renderer.c
    scene/export.c
    scene/first_view.c
    scene/light.c
    scene/loader.c
    scene/playlist.c
    scene/scene.c
    scene/stage.c
    screenshot.c
    ui/controls.c
    ui/details.c
    ui/icon.c
    ui/inbox.c
    ui/input.c
    ui/motion.c
    ui/overlay.c
    ui/text.c
    ui/window.c
    video/canvas.c video/remap.c)
target_link_libraries(quincunx_viewer PUBLIC quincunx_pipeline PkgConfig::GLFW
    PRIVATE cglm_headers stb_truetype)

if(MPV_INCLUDE_DIR)
    target_sources(quincunx_viewer PRIVATE video/mpv_library.c video/player.c)
    target_include_directories(quincunx_viewer SYSTEM PRIVATE ${MPV_INCLUDE_DIR})
    set_property(GLOBAL APPEND PROPERTY QUINCUNX_DEB_RECOMMENDS libmpv2)
else()
    target_sources(quincunx_viewer PRIVATE $<TARGET_OBJECTS:quincunx_player_absent>)
endif()

set(shaders ${PROJECT_SOURCE_DIR}/shaders)
set(view_files tonemap.glsl lens.glsl layout.glsl texels.glsl spheres.glsl view.frag)
foreach(file IN LISTS view_files ITEMS overlay.frag remap.frag)
    string(MAKE_C_IDENTIFIER viewer_${file} name)
    quincunx_embed(quincunx_viewer ${name} ${shaders}/viewer/${file})
endforeach()
quincunx_embed(quincunx_viewer overlay_font ${QUINCUNX_FONT})

# Every mode is validated, and each switch both ways. The digits are those of renderer.c's switches.
quincunx_validate_shader(overlay frag ${shaders}/viewer/overlay.frag)
quincunx_validate_shader(remap frag ${shaders}/viewer/remap.frag)
list(TRANSFORM view_files PREPEND ${shaders}/viewer/)
foreach(variant 00000000 11100111 21010010 30101001 41001100 51010111 60100100 71000100)
    set(defines ${CMAKE_CURRENT_BINARY_DIR}/switches_${variant}.glsl)
    string(REGEX REPLACE "(.)(.)(.)(.)(.)(.)(.)(.)" [[
#define MODE \1
#define FINE \2
#define SQUARE_SOURCE \3
#define PARTIAL \4
#define VIDEO \5
#define HDR \6
#define ALPHA \7
#define GRATICULE \8
]] text ${variant})
    file(CONFIGURE OUTPUT ${defines} CONTENT "${text}")
    quincunx_validate_shader(view_${variant} frag ${defines} ${shaders}/quincunx.glsl
        ${shaders}/quincunx_lighting.glsl ${shaders}/common/srgb.glsl ${view_files})
endforeach()

install(FILES ${PROJECT_SOURCE_DIR}/assets/quincunx.desktop
    DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES ${PROJECT_SOURCE_DIR}/assets/quincunx.svg
    DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
if(QUINCUNX_FONT_LICENCE)
    install(FILES ${QUINCUNX_FONT_LICENCE} DESTINATION ${CMAKE_INSTALL_DOCDIR}
        RENAME font-copyright)
endif()
