#pragma once

#include <utility>

namespace framescope {

/// Owns a file descriptor.
class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int number) : m_number(number) {}
    Descriptor(Descriptor&& other) noexcept : m_number(std::exchange(other.m_number, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(m_number, other.m_number);
        return *this;
    }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    [[nodiscard]] int get() const { return m_number; }
    explicit operator bool() const { return m_number >= 0; }

private:
    int m_number = -1;
};

/// Lets another thread, or a signal handler, interrupt a wait.
class Wake {
public:
    Wake();

    void signal() const;
    /// True if it had been signalled.
    bool clear() const; // NOLINT(modernize-use-nodiscard): often called only to clear.
    [[nodiscard]] int descriptor() const { return m_event.get(); }

private:
    Descriptor m_event;
};

/// Waits for poll() events on a descriptor, or for the wake. Returns the events, or 0 if woken or timed out.
short waitFor(int descriptor, short events, const Wake* wake, int timeoutMs);

inline constexpr int noTimeout = -1;

} // namespace framescope
