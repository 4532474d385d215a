find_package(GTest 1.12 CONFIG REQUIRED)

# One program for each folder of tests, linked with the rooms that it may use.
function(pipewave_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  pipewave_settings(${folder}_tests)
  target_compile_options(${folder}_tests PRIVATE -O1)
  target_compile_definitions(${folder}_tests PRIVATE PIPEWAVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${folder}_tests PRIVATE GTest::gtest_main GTest::gmock ${ARGN})
  add_test(NAME ${folder} COMMAND ${folder}_tests --gtest_brief=1)
endfunction()

pipewave_tests(output pipewave_io pipewave_hdf5)
pipewave_tests(input pipewave_io)
pipewave_tests(library pipewave::pipewave)
# The manual's program, less its includes, is the body of one of those tests.
set(library_page ${PROJECT_SOURCE_DIR}/docs/reference/library.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${library_page})
file(READ ${library_page} page)
string(REGEX MATCH "```cpp\n(#[^\n]*\n)*([^`]*)```" block "${page}")
file(CONFIGURE OUTPUT manual_program.inc CONTENT "${CMAKE_MATCH_2}" @ONLY)
target_include_directories(library_tests PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
pipewave_settings(test_support)
target_compile_definitions(test_support PRIVATE PIPEWAVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC pipewave_io pipewave_solver)

find_package(hwy 1.0 CONFIG REQUIRED)
pipewave_tests(models pipewave_models)
pipewave_tests(solver test_support hwy::hwy)
pipewave_tests(validation test_support)
# No reader and no writer, so that a build under ThreadSanitizer is small.
pipewave_tests(threads pipewave_solver)
target_sources(threads_tests PRIVATE support/random_network.cpp)

add_subdirectory(fuzz)

# scripts/try-installed builds this from outside. The target gives clang-tidy its flags.
add_executable(consumer EXCLUDE_FROM_ALL consumer/main.cpp)
pipewave_settings(consumer)
target_link_libraries(consumer PRIVATE pipewave::pipewave)

# Debian's interpreter, because another on the PATH would not see Debian's h5py and xarray.
set(PIPEWAVE_PYTHON /usr/bin/python3 CACHE FILEPATH "Python with pytest, h5py and xarray")
set(pytest ${PIPEWAVE_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/command)
add_test(NAME command COMMAND ${pytest} -m "not browser")
set_tests_properties(command PROPERTIES ENVIRONMENT PIPEWAVE=$<TARGET_FILE:pipewave>)
# Sanitizers see nothing of a browser.
if(NOT PIPEWAVE_SANITIZE)
  add_test(NAME browser COMMAND ${pytest} -m browser)
  set_tests_properties(browser PROPERTIES ENVIRONMENT PIPEWAVE=$<TARGET_FILE:pipewave>)
endif()
