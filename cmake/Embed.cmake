# quincunx_embed(TARGET NAME FILE) compiles FILE into TARGET. "embedded/NAME.h" then declares
#     const char NAME[];         the file's bytes, and a zero after them
#     const size_t NAME_size;    their count, without the zero
# Run as a script, this file writes the C source.
if(CMAKE_SCRIPT_MODE_FILE)
    file(READ "${INPUT}" bytes HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
    file(WRITE "${OUTPUT}" "#include \"${NAME}.h\"\n"
        "const char ${NAME}[] = {${bytes}0};\n"
        "const size_t ${NAME}_size = sizeof ${NAME} - 1;\n")
    return()
endif()

function(quincunx_embed target name input)
    set(stem "${PROJECT_BINARY_DIR}/generated/embedded/${name}")
    file(CONFIGURE OUTPUT "${stem}.h" CONTENT
        "#include <stddef.h>\nextern const char ${name}[];\nextern const size_t ${name}_size;\n")
    add_custom_command(OUTPUT "${stem}.c"
        COMMAND ${CMAKE_COMMAND} -DNAME=${name} "-DINPUT=${input}" "-DOUTPUT=${stem}.c"
                -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
        DEPENDS "${input}" "${CMAKE_CURRENT_FUNCTION_LIST_FILE}" VERBATIM)
    target_sources(${target} PRIVATE "${stem}.c")
    target_include_directories(${target} PUBLIC "${PROJECT_BINARY_DIR}/generated")
endfunction()

# quincunx_validate_shader(NAME STAGE FILE...) has the validate_shaders target check the files,
# joined in order after "#version 330 core", as one shader. STAGE is vert or frag.
add_custom_target(validate_shaders)
function(quincunx_validate_shader name stage)
    set(version "${PROJECT_BINARY_DIR}/generated/version.glsl")
    set(joined "${PROJECT_BINARY_DIR}/generated/${name}.${stage}")
    file(CONFIGURE OUTPUT "${version}" CONTENT "#version 330 core\n")
    add_custom_target(validate_${name}_${stage}
        COMMAND ${CMAKE_COMMAND} -E cat "${version}" ${ARGN} > "${joined}"
        COMMAND glslangValidator --quiet "${joined}")
    add_dependencies(validate_shaders validate_${name}_${stage})
endfunction()
