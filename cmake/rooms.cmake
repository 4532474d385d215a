# Settings that every target of the project shares.
set(CMAKE_CXX_EXTENSIONS OFF)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
      ${CCACHE_PROGRAM})
endif()

find_package(fmt 9 CONFIG REQUIRED)

function(pipewave_join_sources target)
  get_target_property(sources ${target} SOURCES)
  execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/batches.py ${sources}
                  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} OUTPUT_VARIABLE groups
                  COMMAND_ERROR_IS_FATAL ANY)
  foreach(source group IN ZIP_LISTS sources groups)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP batch${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # An included source looks like a header to this warning.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

function(pipewave_settings target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE fmt::fmt)
  # Without contraction, every instruction set rounds alike.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                         -ffp-contract=off -fno-math-errno)
  if(PIPEWAVE_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(PIPEWAVE_JOIN_SOURCES)
    pipewave_join_sources(${target})
  endif()
  if(PIPEWAVE_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${PIPEWAVE_SANITIZE} -Og -g1
                           -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    target_link_options(${target} PUBLIC -fsanitize=${PIPEWAVE_SANITIZE})
  endif()
endfunction()

# A room is a static library of every source in the current folder.
function(pipewave_room room)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(pipewave_${room} STATIC ${sources})
  pipewave_settings(pipewave_${room})
endfunction()
