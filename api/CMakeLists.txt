pipewave_room(api)
target_include_directories(pipewave_api PUBLIC include)
target_compile_definitions(pipewave_api PRIVATE PIPEWAVE_VERSION="${PROJECT_VERSION}")
target_link_libraries(pipewave_api PRIVATE pipewave_study)
