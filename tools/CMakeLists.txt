find_package(CLI11 2.1 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(pipewave ${sources})
pipewave_settings(pipewave)
target_link_libraries(pipewave PRIVATE pipewave_api CLI11::CLI11)
set_target_properties(pipewave PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
