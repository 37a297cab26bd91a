# libquincunx as one WebAssembly module that imports nothing. build.js configures this.
cmake_minimum_required(VERSION 3.21)
project(quincunx_wasm C)
add_subdirectory(../.. quincunx)

add_executable(quincunx.wasm)
set_target_properties(quincunx.wasm PROPERTIES LINKER_LANGUAGE C)
target_sources(quincunx.wasm PRIVATE
    $<TARGET_OBJECTS:quincunx_common> $<TARGET_OBJECTS:quincunx_portable>)
set(exports malloc free qx_bake qx_bake_levels qx_dir_to_uv_batch qx_resample qx_status_message
    qx_uv_to_dir_batch)
list(TRANSFORM exports PREPEND LINKER:--export=)
# With the stack below the data, its overflow is a trap.
target_link_options(quincunx.wasm PRIVATE -mexec-model=reactor ${exports}
    LINKER:--strip-all,--stack-first,-z,stack-size=1048576,--max-memory=4294967296)
