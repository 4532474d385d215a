find_package(CLI11 2.1 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
add_library(pipewave_commands STATIC ${sources})
pipewave_settings(pipewave_commands)
target_link_libraries(pipewave_commands PUBLIC pipewave_api PRIVATE CLI11::CLI11)

function(pipewave_program name source)
  add_executable(${name} ${source})
  pipewave_settings(${name})
  target_link_libraries(${name} PRIVATE pipewave_commands ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

pipewave_program(pipewave main.cpp)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND)
  pipewave_program(pipewave-mpi mpi/main.cpp MPI::MPI_CXX)
endif()
