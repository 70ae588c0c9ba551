#include "tests/support/suite.hpp"

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    return framescope::test::runSuites(argc, argv);
}
