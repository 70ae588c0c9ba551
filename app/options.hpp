#pragma once

#include "app/command.hpp"
#include "core/base/choices.hpp"

#include <optional>

namespace framescope::app {

/// Declares options whose text our own parsers read, so that their errors name the cause and the cure.
/// The targets must outlive the parser.
class Options {
public:
    Options(CLI::App& parser, std::string group, std::string prefix = "")
        : m_parser(&parser), m_group(std::move(group)), m_prefix(std::move(prefix)) {}

    /// `shortName` is left out under a prefix.
    CLI::Option* add(const std::string& name, const std::string& valueName, const std::string& help,
                     std::function<Status(const std::string&)> read, const std::string& shortName = "");
    void flag(const std::string& name, const std::string& help, bool& target);
    /// Told of each use in its turn, so that the last one counts. `--name=false` tells it false.
    void orderedFlag(const std::string& name, const std::string& help, const std::function<void(bool)>& use);

    template <class Target, class Parse>
    CLI::Option* parsed(const std::string& name, const std::string& valueName, const std::string& help, Target& target,
                        const Parse& parse, const std::string& shortName = "") {
        const auto read = [&target, parse = parse](const std::string& text) -> Status {
            FS_TRY(value, parse(text));
            target = value;
            return {};
        };
        return add(name, valueName, help, read, shortName);
    }

    template <class Target, class Choices>
    void choice(const std::string& name, const std::string& help, Target& target, const Choices& choices) {
        parsed(name, choiceWords(choices, "|"), help, target,
               [name, choices](const std::string& text) { return parseChoice(choices, text, name); });
    }

    template <class Number, class Target>
    CLI::Option* integer(const std::string& name, const std::string& valueName, const std::string& help, Target& target,
                         Number least, Number most) {
        return parsed(name, valueName, help, target, [=](const std::string& text) {
            return integerWithin(text, least, most).map([](std::int64_t value) { return static_cast<Number>(value); });
        });
    }

    static Result<std::int64_t> integerWithin(std::string_view text, std::int64_t least, std::int64_t most);
    static Result<double> realWithin(std::string_view text, double least, double most);
    /// "I,J", for whole numbers from 0 to `most`.
    static Result<std::pair<int, int>> pairOf(std::string_view text, int most);

private:
    CLI::App* m_parser;
    std::string m_group;
    std::string m_prefix;
};

} // namespace framescope::app
