add_python_test(world_map)
