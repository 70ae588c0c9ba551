#include "app/options.hpp"

namespace framescope::app {

CLI::Option* Options::add(const std::string& name, const std::string& valueName, const std::string& help,
                          std::function<Status(const std::string&)> read, const std::string& shortName) {
    const std::string longName = "--" + m_prefix + name;
    const auto readAll = [longName, read = std::move(read)](const std::vector<std::string>& texts) {
        for (const std::string& text : texts) {
            if (const Status status = read(text); !status) {
                // The message's last full stop comes from main().
                const std::string& message = status.error().message;
                throw CLI::ValidationError(longName, message.substr(0, message.find_last_not_of('.') + 1));
            }
        }
        return true;
    };
    const std::string names = shortName.empty() || !m_prefix.empty() ? longName : shortName + "," + longName;
    return m_parser->add_option(names, CLI::callback_t(readAll), help)
        ->type_name(valueName)
        ->take_all()
        ->group(m_group);
}

void Options::flag(const std::string& name, const std::string& help, bool& target) {
    m_parser->add_flag("--" + m_prefix + name, target, help)->group(m_group);
}

void Options::orderedFlag(const std::string& name, const std::string& help, const std::function<void(bool)>& use) {
    m_parser->add_flag_function(
                "--" + m_prefix + name, [use](std::int64_t count) { use(count > 0); }, help)
        ->trigger_on_parse()
        ->group(m_group);
}

Result<std::int64_t> Options::integerWithin(std::string_view text, std::int64_t least, std::int64_t most) {
    const std::optional<std::int64_t> value = parseInteger(text);
    if (!value || *value < least || *value > most) {
        return fail(ErrorCode::BadArgument, "{} is not valid here. Give a whole number from {} to {}.", inQuotes(text),
                    least, most);
    }
    return *value;
}

Result<double> Options::realWithin(std::string_view text, double least, double most) {
    const std::optional<double> value = parseReal(text);
    if (!value || *value < least || *value > most) {
        return fail(ErrorCode::BadArgument, "{} is not valid here. Give a number from {} to {}.", inQuotes(text), least,
                    most);
    }
    return *value;
}

Result<std::pair<int, int>> Options::pairOf(std::string_view text, int most) {
    const std::vector<std::string_view> parts = split(text, ",");
    if (parts.size() != 2) {
        return fail(ErrorCode::BadArgument,
                    "{} is not a pair. Give two numbers with a comma between them, such as 4,5.", inQuotes(text));
    }
    FS_TRY(first, integerWithin(parts[0], 0, most));
    FS_TRY(second, integerWithin(parts[1], 0, most));
    return std::pair(static_cast<int>(first), static_cast<int>(second));
}

} // namespace framescope::app
