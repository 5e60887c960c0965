add_executable(conformance_runner runner.c words.c ../boards/hosted.c)
target_include_directories(conformance_runner PRIVATE ../boards)
target_link_libraries(conformance_runner PRIVATE ecl::ecl)

file(GLOB layers CONFIGURE_DEPENDS layers/*.c)
add_executable(conformance_runner_of_layers runner.c words.c ../boards/hosted.c ${layers})
target_compile_definitions(conformance_runner_of_layers PRIVATE RUNNER_LAYERS)
target_include_directories(conformance_runner_of_layers PRIVATE ../boards)
target_link_libraries(conformance_runner_of_layers PRIVATE ecl::service)
