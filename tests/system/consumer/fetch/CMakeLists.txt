# A user's project that takes the library's source by FetchContent. OLEDEMU_SOURCE says where it is.
cmake_minimum_required(VERSION 3.14)
project(consumer C CXX)

include(FetchContent)
FetchContent_Declare(oledemu SOURCE_DIR "${OLEDEMU_SOURCE}")
FetchContent_MakeAvailable(oledemu)

configure_file(../app.c app.cpp COPYONLY)
add_executable(app-c ../app.c)
add_executable(app-cpp ${CMAKE_CURRENT_BINARY_DIR}/app.cpp)
target_link_libraries(app-c oledemu::oledemu)
target_link_libraries(app-cpp oledemu::oledemu)
