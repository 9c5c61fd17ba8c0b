cmake_minimum_required(VERSION 3.16)
project(stopwatch CXX)
find_package(oledemu 1.1 REQUIRED)

add_executable(test_display test_display.cpp Stopwatch/Display.cpp)
target_link_libraries(test_display oledemu::arduino)

enable_testing()
add_test(NAME display COMMAND test_display WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
