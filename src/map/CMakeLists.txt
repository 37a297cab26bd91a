add_library(quincunx_map STATIC geojson.c meridian.c trace.c world_map.c)
target_link_libraries(quincunx_map PUBLIC quincunx_platform PRIVATE PkgConfig::JANSSON)
