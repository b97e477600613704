package poolshift.replay;

/** What reserves cost, in any one currency: energy for each kWh, and capacity for each kW of the peak and each day. */
public record ReservePrices(double upPerKwh, double downPerKwh, double upPerKwDay, double downPerKwDay) {
    public double cost(Score score, int days) {
        return upPerKwh * score.reserveUpKwh()
                + downPerKwh * score.reserveDownKwh()
                + days * (upPerKwDay * score.peakUpKw() + downPerKwDay * score.peakDownKw());
    }
}
