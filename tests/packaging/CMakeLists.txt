# A sanitized library needs the sanitizers in whatever uses it, and is never shipped.
if(QUINCUNX_INSTALL AND NOT QUINCUNX_SANITIZE)
    add_python_test(install)
    add_python_test(manual)
    add_python_test(source)
    set_tests_properties(packaging.source PROPERTIES COST 100) # the longest, so it starts first
endif()
