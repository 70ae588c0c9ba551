#include "core/analysis/measures/statistics.hpp"

#include <numbers>

namespace framescope {

double entropyBits(std::span<const int> counts) {
    // In bits, for each bin in use but one. Derived: this is Miller and Madow's term.
    constexpr double biasOfBin = 0.5 / std::numbers::ln2;
    double total = 0;
    double sum = 0;
    for (const int count : counts) {
        if (count > 0) {
            total += count;
            sum += (count * std::log2(count)) - biasOfBin;
        }
    }
    if (total == 0) {
        return 0;
    }
    return std::max(0.0, (total * std::log2(total)) - sum - biasOfBin);
}

void Correlation::add(double x, double y) {
    m_count += 1;
    m_sumX += x;
    m_sumY += y;
    m_sumXX += x * x;
    m_sumYY += y * y;
    m_sumXY += x * y;
}

double Correlation::coefficient() const {
    const double varianceX = (m_count * m_sumXX) - (m_sumX * m_sumX);
    const double varianceY = (m_count * m_sumYY) - (m_sumY * m_sumY);
    const double covariance = (m_count * m_sumXY) - (m_sumX * m_sumY);
    const double spread = std::sqrt(varianceX * varianceY);
    return spread > 0 ? covariance / spread : 0;
}

} // namespace framescope
