# The commands that the CMakeLists.txt of an ESP-IDF component calls. Each component is a static library.

function(idf_component_register)
    cmake_parse_arguments(the "WHOLE_ARCHIVE" "KCONFIG;KCONFIG_PROJBUILD"
        "SRCS;SRC_DIRS;EXCLUDE_SRCS;INCLUDE_DIRS;PRIV_INCLUDE_DIRS;EMBED_FILES;EMBED_TXTFILES;REQUIRES;PRIV_REQUIRES;LDFRAGMENTS;REQUIRED_IDF_TARGETS"
        ${ARGN})
    set(sources "")
    foreach(source IN LISTS the_SRCS)
        get_filename_component(source "${source}" ABSOLUTE)
        list(APPEND sources "${source}")
    endforeach()
    foreach(folder IN LISTS the_SRC_DIRS)
        get_filename_component(folder "${folder}" ABSOLUTE)
        file(GLOB found CONFIGURE_DEPENDS "${folder}/*.c" "${folder}/*.cpp")
        list(APPEND sources ${found})
    endforeach()
    foreach(source IN LISTS the_EXCLUDE_SRCS)
        get_filename_component(source "${source}" ABSOLUTE)
        list(REMOVE_ITEM sources "${source}")
    endforeach()

    if(sources OR the_EMBED_FILES OR the_EMBED_TXTFILES)
        add_library(${COMPONENT_LIB} STATIC ${sources})
        target_include_directories(${COMPONENT_LIB} PUBLIC ${the_INCLUDE_DIRS} PRIVATE ${the_PRIV_INCLUDE_DIRS})
    else()
        add_library(${COMPONENT_LIB} INTERFACE)
        target_include_directories(${COMPONENT_LIB} INTERFACE ${the_INCLUDE_DIRS})
    endif()
    add_library(idf::${COMPONENT_NAME} ALIAS ${COMPONENT_LIB})
    foreach(file IN LISTS the_EMBED_FILES)
        target_add_binary_data(${COMPONENT_LIB} "${file}" BINARY)
    endforeach()
    foreach(file IN LISTS the_EMBED_TXTFILES)
        target_add_binary_data(${COMPONENT_LIB} "${file}" TEXT)
    endforeach()
endfunction()

# The form from before ESP-IDF 4. Its lists may be separated by spaces.
function(register_component)
    foreach(list SRCS SRCDIRS SRCEXCLUDE ADD_INCLUDEDIRS PRIV_INCLUDEDIRS EMBED_FILES EMBED_TXTFILES)
        string(REPLACE " " ";" ${list} "${COMPONENT_${list}}")
    endforeach()
    idf_component_register(SRCS ${SRCS} SRC_DIRS ${SRCDIRS} EXCLUDE_SRCS ${SRCEXCLUDE} INCLUDE_DIRS ${ADD_INCLUDEDIRS}
        PRIV_INCLUDE_DIRS ${PRIV_INCLUDEDIRS} EMBED_FILES ${EMBED_FILES} EMBED_TXTFILES ${EMBED_TXTFILES})
endfunction()

# The bytes of logo.bin lie between _binary_logo_bin_start and _binary_logo_bin_end. A text also gets a zero byte.
function(target_add_binary_data target file type)
    get_filename_component(file "${file}" ABSOLUTE)
    get_filename_component(name "${file}" NAME)
    string(MAKE_C_IDENTIFIER "_binary_${name}" name)
    set(source "${CMAKE_CURRENT_BINARY_DIR}/${name}.c")
    set(assembly ".data; .balign 4; .globl ${name}_start, ${name}_end; ${name}_start: .incbin \\\"${file}\\\"; ")
    if(type STREQUAL "TEXT")
        string(APPEND assembly ".byte 0; ")
    endif()
    file(GENERATE OUTPUT "${source}" CONTENT "__asm__(\"${assembly}${name}_end: .text\");\n")
    set_source_files_properties("${source}" PROPERTIES OBJECT_DEPENDS "${file}")
    target_sources(${target} PRIVATE "${source}")
endfunction()

# The partition shows the files of that folder. project.cmake compiles these calls into the program.
function(spiffs_create_partition_image label folder)
    get_filename_component(folder "${folder}" ABSOLUTE)
    set_property(GLOBAL APPEND_STRING PROPERTY oledemu_partitions
        "    oledemu_esp_idf_add_partition(\"${label}\", \"${folder}\");\n")
endfunction()

# A property of the build is the variable of that name, such as IDF_TARGET or PROJECT_DIR.
function(idf_build_get_property result property)
    get_property(BUILD_COMPONENTS GLOBAL PROPERTY oledemu_components)
    set(BUILD_DIR "${CMAKE_BINARY_DIR}")
    set(${result} "${${property}}" PARENT_SCOPE)
endfunction()

function(idf_component_get_property result name property)
    get_property(COMPONENT_DIR GLOBAL PROPERTY "oledemu_folder_of_${name}")
    set(COMPONENT_NAME "${name}")
    set(COMPONENT_LIB "__idf_${name}")
    set(${result} "${${property}}" PARENT_SCOPE)
endfunction()

# Definitions reach every component. The other properties are meant for the chip's compiler.
function(idf_build_set_property property value)
    if(property STREQUAL "COMPILE_DEFINITIONS")
        list(TRANSFORM value REPLACE "^-D" "")
        set_property(DIRECTORY "${CMAKE_SOURCE_DIR}" APPEND PROPERTY COMPILE_DEFINITIONS ${value})
    endif()
endfunction()

# These matter only on the chip.
function(idf_component_set_property)
endfunction()
function(idf_component_optional_requires)
endfunction()
