target_sources(quincunx PRIVATE json.c)
target_link_libraries(quincunx PRIVATE PkgConfig::JANSSON)
