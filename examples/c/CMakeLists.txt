# In the unpacked archive: cmake -S examples/c -B build -DCMAKE_PREFIX_PATH="$PWD"
cmake_minimum_required(VERSION 3.13)
project(prv_c_examples C)

find_package(prv REQUIRED)

foreach(example minimal full legacy month paint)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE prv::prv)
endforeach()

# This one takes the header alone, and loads the library itself.
add_executable(runtime runtime.c)
target_include_directories(runtime PRIVATE $<TARGET_PROPERTY:prv::prv,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(runtime PRIVATE ${CMAKE_DL_LIBS})

if(TARGET prv::static)
  add_executable(minimal_static minimal.c)
  target_link_libraries(minimal_static PRIVATE prv::static)
endif()

# Windows looks for a DLL beside the program.
if(WIN32)
  add_custom_command(TARGET minimal POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_FILE:prv::prv> $<TARGET_FILE_DIR:minimal>)
endif()
