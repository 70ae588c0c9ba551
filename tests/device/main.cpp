#include "tests/window/driver.hpp"

int main(int argc, char** argv) {
    return framescope::test::runWindowSuites(argc, argv);
}
