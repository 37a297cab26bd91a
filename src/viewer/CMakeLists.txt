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
    browsing.c
    commands.c
    render/atlas.c
    render/baked_sky.c
    render/camera.c
    render/confine.c
    render/renderer.c
    saving.c
    scene/export.c
    scene/first_view.c
    scene/light.c
    scene/loader.c
    scene/playlist.c
    scene/preloader.c
    scene/scene.c
    scene/stage.c
    scene/thumbnails.c
    screenshot.c
    settings.c
    ui/actions.c
    ui/advice.c
    ui/bars.c
    ui/controls.c
    ui/details.c
    ui/dialog.c
    ui/export_sheet.c
    ui/help_sheet.c
    ui/icon.c
    ui/inbox.c
    ui/input.c
    ui/interface.c
    ui/layout_sheet.c
    ui/level_sheet.c
    ui/menus.c
    ui/motion.c
    ui/panels.c
    ui/probe.c
    ui/sheets.c
    ui/window.c
    video/canvas.c
    video/remap.c)
target_link_libraries(quincunx_viewer PUBLIC quincunx_pipeline PkgConfig::GLFW
    PRIVATE cglm_headers PkgConfig::JANSSON)

# The toolkit is a module beside the codecs, so that only a window loads its libraries.
add_library(quincunx_lettering STATIC toolkit/lettering.c)
target_link_libraries(quincunx_lettering PUBLIC quincunx_support PRIVATE PkgConfig::PANGO)
target_compile_definitions(quincunx_lettering PRIVATE FONT_FILE="${QUINCUNX_FONT}")
add_library(quincunx_controls MODULE toolkit/chooser.c toolkit/stamps.cpp toolkit/widgets.cpp)
target_link_libraries(quincunx_controls PRIVATE quincunx_lettering glad PkgConfig::IMGUI PkgConfig::GIO)
set_target_properties(quincunx_controls PROPERTIES
    PREFIX "" OUTPUT_NAME controls LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/codecs
    CXX_STANDARD 17 CXX_EXTENSIONS OFF CXX_VISIBILITY_PRESET hidden)
add_dependencies(quincunx_viewer quincunx_controls)
install(TARGETS quincunx_controls LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/quincunx)
set_property(GLOBAL APPEND PROPERTY QUINCUNX_DEB_RECOMMENDS "xdg-desktop-portal | zenity")

if(QUINCUNX_SANITIZE)
    foreach(target quincunx_viewer quincunx_lettering)
        target_sources(${target} INTERFACE ${PROJECT_SOURCE_DIR}/tests/viewer/font_leaks.c)
    endforeach()
endif()

if(MPV_INCLUDE_DIR)
    target_sources(quincunx_viewer PRIVATE video/mpv_library.c video/player.c)
    target_include_directories(quincunx_viewer SYSTEM PRIVATE ${MPV_INCLUDE_DIR})
    find_library(MPV_LIBRARY mpv)
    if(MPV_LIBRARY)
        set_property(GLOBAL APPEND PROPERTY QUINCUNX_OPTIONAL_LIBRARIES ${MPV_LIBRARY})
    endif()
else()
    target_sources(quincunx_viewer PRIVATE $<TARGET_OBJECTS:quincunx_player_absent>)
endif()

set(shaders ${PROJECT_SOURCE_DIR}/shaders)
set(view_files tonemap.glsl lens.glsl layout.glsl texels.glsl spheres.glsl view.frag)
foreach(file IN LISTS view_files ITEMS remap.frag)
    string(MAKE_C_IDENTIFIER viewer_${file} name)
    quincunx_embed(quincunx_viewer ${name} ${shaders}/viewer/${file})
endforeach()

# Every mode is validated, and each switch both ways. The digits are those of renderer.c's switches.
quincunx_validate_shader(remap frag ${shaders}/viewer/remap.frag)
list(TRANSFORM view_files PREPEND ${shaders}/viewer/)
set(switches MODE FINE SQUARE_SOURCE CUBE_SOURCE PARTIAL VIDEO HDR ALPHA GRATICULE DITHER)
foreach(variant 0000000000 1110001111 2100100100 3010010010 4100011000 5100101110 6010001001
        7100100001 8100001000 0101001001)
    set(defines ${CMAKE_CURRENT_BINARY_DIR}/switches_${variant}.glsl)
    string(REGEX MATCHALL . digits ${variant})
    set(text "")
    foreach(name digit IN ZIP_LISTS switches digits)
        string(APPEND text "#define ${name} ${digit}\n")
    endforeach()
    file(CONFIGURE OUTPUT ${defines} CONTENT "${text}")
    quincunx_validate_shader(view_${variant} frag ${defines} ${shaders}/quincunx.glsl
        ${shaders}/quincunx_lighting.glsl ${shaders}/common/srgb.glsl ${view_files})
endforeach()

install(FILES ${PROJECT_SOURCE_DIR}/assets/quincunx.desktop
    DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES ${PROJECT_SOURCE_DIR}/assets/quincunx.svg
    DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
if(IMGUI_LICENCE)
    install(FILES ${IMGUI_LICENCE} DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME imgui-copyright)
endif()
