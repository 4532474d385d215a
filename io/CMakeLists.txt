pipewave_room(io)
target_link_libraries(pipewave_io PUBLIC pipewave_models)

find_package(yaml-cpp 0.7 CONFIG REQUIRED)
find_path(UCHARDET_INCLUDE_DIR uchardet/uchardet.h REQUIRED)
find_library(UCHARDET_LIBRARY uchardet REQUIRED)
target_include_directories(pipewave_io SYSTEM PRIVATE ${UCHARDET_INCLUDE_DIR})
target_link_libraries(pipewave_io PRIVATE yaml-cpp ${UCHARDET_LIBRARY})
