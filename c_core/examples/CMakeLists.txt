add_library(example_tables ephemeris_table.c gravity_table.c)

add_executable(periodic_task periodic_task.c)
target_link_libraries(periodic_task PRIVATE ecl::ecl example_tables)

add_test(NAME example COMMAND periodic_task)
set_tests_properties(example PROPERTIES PASS_REGULAR_EXPRESSION "eclipse in 60 s.*sunlight")
