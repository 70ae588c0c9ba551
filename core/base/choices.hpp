#pragma once

#include "core/base/error.hpp"
#include "core/base/text.hpp"

#include <span>
#include <string>
#include <string_view>

namespace framescope {

/// One value of an option, with its word on the command line and in files, and its label in the window.
template <class T>
struct Choice {
    T value;
    std::string_view word;
    std::string_view label;
};

template <class Choices, class T>
constexpr const Choice<T>& choiceFor(const Choices& choices, T value) {
    for (const Choice<T>& choice : choices) {
        if (choice.value == value) {
            return choice;
        }
    }
    return choices.front();
}

template <class Choices>
std::string choiceWords(const Choices& choices, std::string_view separator) {
    std::string words;
    for (const auto& choice : choices) {
        if (!words.empty()) {
            words += separator;
        }
        words += choice.word;
    }
    return words;
}

template <class Choices>
auto parseChoice(const Choices& choices, std::string_view word, std::string_view what)
    -> Result<decltype(choices.front().value)> {
    for (const auto& choice : choices) {
        if (equalIgnoringCase(choice.word, trimmed(word))) {
            return choice.value;
        }
    }
    return fail(ErrorCode::BadArgument, "Unknown {} {}. Use one of: {}.", what, inQuotes(word),
                choiceWords(choices, ", "));
}

} // namespace framescope
