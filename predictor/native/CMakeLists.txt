find_package(Python REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
if(SKBUILD_SABI_COMPONENT) # A free-threaded Python has no stable ABI.
  set(stable_abi USE_SABI 3.11)
endif()

set(include ${PROJECT_SOURCE_DIR}/c_core/include)
file(GLOB headers CONFIGURE_DEPENDS ${include}/*.h)
add_custom_command(
  OUTPUT _core.c
  COMMAND Python::Interpreter -P ${CMAKE_CURRENT_SOURCE_DIR}/_generate.py ${include} _core.c
  DEPENDS _generate.py margins.h sampling.h ${headers})

python_add_library(_core MODULE ${CMAKE_CURRENT_BINARY_DIR}/_core.c margins.c sampling.c
  ${stable_abi} WITH_SOABI)
target_include_directories(_core PRIVATE
  . ${PROJECT_SOURCE_DIR}/c_core/src ${PROJECT_SOURCE_DIR}/c_core/service)
target_link_libraries(_core PRIVATE ecl::service)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # Link-time optimisation compiles the core again here.
  target_compile_options(_core PRIVATE -ffp-contract=off -fno-math-errno)
  target_link_options(_core PRIVATE -ffp-contract=off)
endif()
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # Packing three-vectors into pairs costs more than it saves, and so do calls of small functions.
  set(tuning -fno-tree-vectorize --param=max-inline-insns-auto=200)
  target_compile_options(ecl PRIVATE ${tuning})
  target_compile_options(ecl_navigation PRIVATE ${tuning})
  target_link_options(_core PRIVATE ${tuning})
endif()

install(TARGETS _core DESTINATION predictor/native COMPONENT python)
