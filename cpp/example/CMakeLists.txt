cmake_minimum_required(VERSION 3.21)
project(armaid_example LANGUAGES CXX)

find_package(armaid REQUIRED)
add_executable(example example.cpp)
target_link_libraries(example PRIVATE armaid::core)
