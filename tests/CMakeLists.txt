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
