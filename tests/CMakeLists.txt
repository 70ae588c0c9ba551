find_package(Qt6 6.4 REQUIRED COMPONENTS Test)
find_package(hwy REQUIRED)
find_package(rapidcheck REQUIRED)

# Nothing that users build is made of these files, so they are always joined, which halves their build.
set(CMAKE_UNITY_BUILD ON)

file(ARCHIVE_EXTRACT INPUT "${CMAKE_CURRENT_SOURCE_DIR}/data/vivid-colour-bars.tar.xz"
     DESTINATION "${CMAKE_CURRENT_BINARY_DIR}/vivid")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp support/boards/*.cpp)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC framescope_core Qt6::Test hwy::hwy rapidcheck)
target_compile_definitions(test_support PRIVATE
    PROJECT_DIR="${PROJECT_SOURCE_DIR}"
    VIVID_FRAMES_DIR="${CMAKE_CURRENT_BINARY_DIR}/vivid"
    PROGRAM_PATH="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/framescope")
# Tests are built far more often than they are timed. But the linker may prefer a test's copy of a template to the
# product's, and unoptimised, that frees a frame byte by byte. Under emulation it shows, so the device tests are optimised.
set(quick_to_build -O0)
set(quick_to_run -O1)
if(FRAMESCOPE_SANITIZE)
    set(quick_to_run ${quick_to_build})
endif()
target_compile_options(test_support PRIVATE ${quick_to_run})

# The command that starts a device suite. Most run in the guest, and those other than vivid's load their own drivers.
# Those of ssh run here, beside an emulated board or a server.
function(device_runner result suite)
    set(rig "${CMAKE_CURRENT_SOURCE_DIR}/device")
    set(vivid_suites commands formats live_window)
    set(guest env GUEST_TIMEOUT=1780 "${rig}/with-drivers" -d "${PROJECT_SOURCE_DIR}")
    if(suite STREQUAL openssh)
        set(runner "${rig}/with-sshd")
    elseif(suite MATCHES "^board")
        set(runner "${rig}/with-board" -m vivid -m vimc)
    elseif(suite IN_LIST vivid_suites)
        set(runner ${guest} -m vivid)
    else()
        set(runner ${guest})
    endif()
    set(${result} ${runner} env QTEST_FUNCTION_TIMEOUT=1200000 PARENT_SCOPE)
endfunction()

# One program for a folder's suites, since each program costs a link; one CTest test for each *_test.cpp.
function(add_suites folder)
    cmake_parse_arguments(arg "" "" "LIBRARIES" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(${folder}_tests ${sources})
    set_target_properties(${folder}_tests PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    target_link_libraries(${folder}_tests PRIVATE test_support ${arg_LIBRARIES})
    target_compile_options(${folder}_tests PRIVATE $<IF:$<STREQUAL:${folder},device>,${quick_to_run},${quick_to_build}>)
    if(NOT folder STREQUAL core)
        add_dependencies(${folder}_tests framescope)
    endif()
    list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
    foreach(source IN LISTS sources)
        get_filename_component(file_name "${source}" NAME_WE)
        string(REGEX REPLACE "_test$" "" suite "${file_name}")
        set(runner "")
        set(timeout 900)
        if(folder STREQUAL device)
            device_runner(runner ${suite})
            # Emulation is slow.
            set(timeout 1800)
        endif()
        add_test(NAME ${folder}.${suite} COMMAND ${runner} ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:${folder}_tests> ${suite}
                 WORKING_DIRECTORY "${PROJECT_BINARY_DIR}")
        set_tests_properties(${folder}.${suite} PROPERTIES
            LABELS ${folder} SKIP_RETURN_CODE 77 TIMEOUT ${timeout} ENVIRONMENT QT_QPA_PLATFORM=offscreen)
    endforeach()
endfunction()

add_suites(core)
# The accuracy suite makes and scores its cases as the full evaluation does.
target_sources(core_tests PRIVATE bench/evaluation/cases.cpp bench/evaluation/scenes.cpp bench/evaluation/scoring.cpp)
# These guess or diagnose hundreds of whole frames, or mostly run other programs. Unoptimised under a sanitizer, that
# takes many minutes, so ./run sanitize leaves them out.
set_property(TEST core.known_values core.corrected_formats core.copied_commands APPEND PROPERTY LABELS slow)
if(FRAMESCOPE_PROGRAM)
    add_suites(app)
endif()
if(FRAMESCOPE_WINDOW)
    add_library(window_driver OBJECT window/driver.cpp window/keyboard.cpp window/thread_hand_overs.cpp)
    target_link_libraries(window_driver PUBLIC test_support framescope_ui)
    target_compile_options(window_driver PRIVATE ${quick_to_run})
    add_suites(ui LIBRARIES window_driver)
    add_suites(device LIBRARIES window_driver)
    # These are the tests that depend on the helper's architecture.
    foreach(architecture IN ITEMS aarch64 arm)
        add_test(NAME device.board_${architecture}
                 COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/device/with-board" -a ${architecture} -m vivid -m vimc $<TARGET_FILE:device_tests> board
                         vividIsListedAsItIsLocally aRecordingHasTheDriversBytesAndTimes controlsOfEveryWidthAreSetAndRead
                         aPipelineIsSetUpAndItsSensorControlled aFileIsReadBeyondFourGigabytes)
        set_tests_properties(device.board_${architecture} PROPERTIES
            LABELS device SKIP_RETURN_CODE 77 TIMEOUT 1800 ENVIRONMENT QT_QPA_PLATFORM=offscreen)
    endforeach()
    # The longest start first.
    set_tests_properties(device.live_window device.formats PROPERTIES COST 300)
    # The window and the stream each need a core of the guest's, or its waits run out.
    set_tests_properties(device.live_window PROPERTIES PROCESSORS 2)
endif()
add_subdirectory(fuzz)
