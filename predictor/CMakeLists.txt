find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)

add_subdirectory(native)

python_add_library(_untracked MODULE _untracked.c WITH_SOABI)
install(TARGETS _untracked DESTINATION predictor COMPONENT python)
