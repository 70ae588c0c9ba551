// The accuracy suite makes and scores its cases just as the full evaluation does, which is a program of its own.

#include "tests/bench/evaluation/cases.cpp"
#include "tests/bench/evaluation/scenes.cpp"
#include "tests/bench/evaluation/scoring.cpp"
