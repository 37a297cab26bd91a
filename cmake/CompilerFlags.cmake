# Flags for every target in this directory and below. They do not reach a parent project.
add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
if(MSVC OR NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    if(QUINCUNX_PROGRAM)
        message(FATAL_ERROR "The program needs GCC or Clang. "
                            "For the library alone, pass -DQUINCUNX_PROGRAM=OFF.")
    endif()
    set(QUINCUNX_PLAIN ON)
    if(MSVC)
        add_compile_options(/wd4068) # the pragmas that unroll GCC's loops
        add_compile_definitions(_CRT_SECURE_NO_WARNINGS)
    endif()
    return()
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wvla -Wformat=2 -Wno-format-nonliteral
    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")

# Multiplies and adds are fused only where the code asks, so that the maps give the same bits on
# every instruction set.
add_compile_options(-ffp-contract=off -fno-math-errno)

# The tests run with the preconditions asserted, whatever the build type.
if(QUINCUNX_TESTS)
    add_compile_options(-UNDEBUG)
endif()
if(QUINCUNX_WERROR)
    add_compile_options(-Werror)
endif()
if(QUINCUNX_SANITIZE)
    set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
    add_compile_options(${sanitizers} -O1 -g1 -fno-omit-frame-pointer)
    add_link_options(${sanitizers})
endif()
