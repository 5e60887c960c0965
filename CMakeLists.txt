cmake_minimum_required(VERSION 3.18...3.30)
project(eclipse_predictor LANGUAGES C)

if(SKBUILD)
  # A user's newer compiler may warn of something new; that must not stop an install.
  set(ECL_WERROR OFF CACHE BOOL "")
  set(ECL_BUILD_TESTS OFF CACHE BOOL "")
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  set(CMAKE_C_VISIBILITY_PRESET hidden)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION)
endif()

enable_testing()
add_subdirectory(c_core)

if(SKBUILD)
  add_subdirectory(predictor/native)
  add_subdirectory(firmware_sim)
  # The conformance kit compiles the core for other processors, and `export` hands it on.
  install(DIRECTORY c_core/include c_core/src c_core/navigation c_core/service
    c_core/boards c_core/conformance c_core/fmu
    DESTINATION predictor/c_core COMPONENT python)
endif()
