// How a message's body is written: numbers as they lie in memory, and text and lists after a 32-bit count.
#pragma once

#include "core/base/bytes.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <optional>
#include <string>
#include <tuple>

namespace framescope::remote {

static_assert(std::endian::native == std::endian::little, "Numbers cross the link as they lie in memory.");

/// Specialised for each structure that crosses the link, with `of(value)`, which ties its members.
template <class T>
struct Members;

template <class T>
concept Number = std::is_integral_v<T> || std::is_enum_v<T>;

template <class T>
concept ByteString = std::same_as<T, Bytes> || std::same_as<T, std::string>;

class FieldWriter {
public:
    template <class T>
    void write(const T& value) {
        if constexpr (Number<T>) {
            append(&value, sizeof(value));
        } else if constexpr (ByteString<T>) {
            write(static_cast<std::uint32_t>(value.size()));
            append(value.data(), value.size());
        } else {
            std::apply([&](const auto&... members) { (write(members), ...); }, Members<T>::of(value));
        }
    }

    template <class T>
    void write(const std::optional<T>& value) {
        write(value.has_value());
        if (value) {
            write(*value);
        }
    }

    template <class T>
    void write(const std::vector<T>& list) {
        write(static_cast<std::uint32_t>(list.size()));
        for (const T& element : list) {
            write(element);
        }
    }

    void write(std::chrono::microseconds time) { write(std::int64_t{time.count()}); }

    Bytes bytes;

private:
    void append(const void* data, std::size_t length) {
        std::copy_n(static_cast<const std::uint8_t*>(data), length, std::back_inserter(bytes));
    }
};

/// No length is believed before its bytes are seen to be there. Each read() returns false if they are not.
class FieldReader {
public:
    explicit FieldReader(ByteSpan bytes) : m_rest(bytes) {}

    [[nodiscard]] bool isAtEnd() const { return m_rest.empty(); }

    template <class T>
    bool read(T& value) {
        if constexpr (Number<T>) {
            return take(&value, sizeof(value));
        } else if constexpr (ByteString<T>) {
            std::uint32_t length = 0;
            if (!read(length) || length > m_rest.size()) {
                return false;
            }
            value.resize(length);
            return take(value.data(), length);
        } else {
            return std::apply([&](auto&... members) { return (read(members) && ...); }, Members<T>::of(value));
        }
    }

    bool read(bool& value) {
        std::uint8_t byte = 0;
        const bool isThere = read(byte);
        value = byte != 0;
        return isThere;
    }

    template <class T>
    bool read(std::optional<T>& value) {
        bool isPresent = false;
        value.reset();
        return read(isPresent) && (!isPresent || read(value.emplace()));
    }

    template <class T>
    bool read(std::vector<T>& list) {
        std::uint32_t count = 0;
        bool isSound = read(count);
        for (std::uint32_t index = 0; isSound && index < count; ++index) {
            isSound = read(list.emplace_back());
        }
        return isSound;
    }

    bool read(std::chrono::microseconds& time) {
        std::int64_t count = 0;
        const bool isThere = read(count);
        time = std::chrono::microseconds(count);
        return isThere;
    }

private:
    bool take(void* into, std::size_t length) {
        if (length > m_rest.size()) {
            return false;
        }
        std::copy_n(m_rest.data(), length, static_cast<std::uint8_t*>(into));
        m_rest = m_rest.subspan(length);
        return true;
    }

    ByteSpan m_rest;
};

template <class T>
Bytes encoded(const T& value) {
    FieldWriter writer;
    writer.write(value);
    return std::move(writer.bytes);
}

/// Empty unless the bytes are exactly one T.
template <class T>
std::optional<T> decoded(ByteSpan bytes) {
    FieldReader reader(bytes);
    T value{};
    return reader.read(value) && reader.isAtEnd() ? std::optional<T>(std::move(value)) : std::nullopt;
}

} // namespace framescope::remote
