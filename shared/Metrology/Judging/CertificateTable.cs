namespace Calibration.Metrology.Judging;

/// <summary>One point of a standard's certificate. The correction is added to the indication.</summary>
internal sealed record CertificatePoint(
    decimal Indication,
    decimal Correction,
    decimal ExpandedUncertainty,
    decimal CoverageFactor
);

/// <summary>The points of a standard's certificate: at least one, rising. It says nothing beyond the first and the last.</summary>
internal sealed record CertificateTable(IReadOnlyList<CertificatePoint> Points)
{
    public decimal Lower => Points[0].Indication;

    public decimal Upper => Points[^1].Indication;

    public bool Covers(decimal indication) => InclusiveLimit.IsBetween(indication, Lower, Upper);

    /// <summary>Linear between the neighbouring points; null outside the table.</summary>
    public decimal? CorrectionAt(decimal indication)
    {
        if (!Covers(indication))
        {
            return null;
        }

        var (below, above) = Neighbours(indication);
        var width = above.Indication - below.Indication;
        return width == 0
            ? below.Correction
            : below.Correction + (above.Correction - below.Correction) * (indication - below.Indication) / width;
    }

    /// <summary>The neighbour with the larger U, or of two equal ones that with the smaller k. On a point it is that point.</summary>
    public CertificatePoint UncertaintyAt(decimal indication)
    {
        var (below, above) = Neighbours(indication);
        return new[] { below, above }.MaxBy(point => (point.ExpandedUncertainty, -point.CoverageFactor))!;
    }

    /// <summary>The same table in another unit, of which <paramref name="factor"/> make one of its own.</summary>
    public CertificateTable Scaled(decimal factor) =>
        new([
            .. Points.Select(point => new CertificatePoint(
                point.Indication * factor,
                point.Correction * factor,
                point.ExpandedUncertainty * factor,
                point.CoverageFactor
            )),
        ]);

    private (CertificatePoint Below, CertificatePoint Above) Neighbours(decimal indication) =>
        (
            Points.LastOrDefault(point => point.Indication <= indication, Points[0]),
            Points.FirstOrDefault(point => point.Indication >= indication, Points[^1])
        );
}
