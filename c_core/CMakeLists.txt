cmake_minimum_required(VERSION 3.18...3.30)
project(ecl VERSION 0.1.0 LANGUAGES C)

option(ECL_WERROR "Treat warnings as errors" ON)
option(ECL_SERIES "Include the built-in series for Sun and Moon" ON)
option(ECL_REAL "Include real sunlight" ON)
option(ECL_SAMPLES "Include following samples" ON)
option(ECL_BUILD_TESTS "Build the tests and the example" ON)
option(ECL_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # A fused multiply-add rounds differently, and errno would make sqrt a call with a side effect.
  set(ECL_EXACT_FLAGS -ffp-contract=off -fno-math-errno)
  add_compile_options(
    ${ECL_EXACT_FLAGS} -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wcast-qual -Wundef -Wvla
    -Wstrict-prototypes -Wmissing-prototypes -Wdouble-promotion -Wswitch-enum
    $<$<BOOL:${ECL_WERROR}>:-Werror>)
endif()
if(ECL_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow,float-divide-by-zero)
  add_compile_options(${sanitizers} -fno-sanitize-recover=all -g)
  add_link_options(${sanitizers})
endif()

include(GNUInstallDirs)
file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(ecl ${sources})
add_library(ecl::ecl ALIAS ecl)
target_include_directories(ecl PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
if(NOT ECL_SERIES)
  target_compile_definitions(ecl PUBLIC ECL_NO_SERIES)
endif()
if(NOT ECL_REAL)
  target_compile_definitions(ecl PUBLIC ECL_NO_REAL)
endif()
if(NOT ECL_SAMPLES)
  target_compile_definitions(ecl PUBLIC ECL_NO_SAMPLES)
endif()
if(NOT MSVC)
  target_link_libraries(ecl PUBLIC m)
endif()

# Each layer links without those after it.
set(below ecl)
foreach(layer navigation service)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.c)
  add_library(ecl_${layer} ${sources})
  add_library(ecl::${layer} ALIAS ecl_${layer})
  set_target_properties(ecl_${layer} PROPERTIES EXPORT_NAME ${layer})
  target_link_libraries(ecl_${layer} PUBLIC ${below})
  set(below ecl_${layer})
endforeach()

include(CMakePackageConfigHelpers)
write_basic_package_version_file(eclConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS ecl ecl_navigation ecl_service EXPORT ecl)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT ecl NAMESPACE ecl:: FILE eclConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/ecl)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/eclConfigVersion.cmake
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/ecl)

if(ECL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(conformance)
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()
