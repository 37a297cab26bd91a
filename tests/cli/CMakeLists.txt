foreach(name batch convert errors fit layouts pose project quality registration video)
    add_python_test(${name})
endforeach()
