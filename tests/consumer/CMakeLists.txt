# A user's project. It fetches pipewave from PIPEWAVE_URL, or without one finds it installed.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(PIPEWAVE_URL)
  include(FetchContent)
  FetchContent_Declare(pipewave GIT_REPOSITORY ${PIPEWAVE_URL} GIT_TAG main)
  FetchContent_MakeAvailable(pipewave)
else()
  find_package(pipewave 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE pipewave::pipewave)
