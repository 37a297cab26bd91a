foreach(name batch convert errors fit large layouts pose project quality registration video views)
    add_python_test(${name})
endforeach()
