using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Rounding;

namespace Calibration.Metrology.Judging;

/// <summary>
/// A pressure standard or a meter, known by its range and either its maximum permissible error or its certificate's
/// points.
/// </summary>
internal sealed record ReferenceStandard(
    decimal Lower,
    decimal Upper,
    decimal PercentOfReading,
    decimal PercentOfSpan,
    decimal Absolute
)
{
    /// <summary>The certificate's points, where the work goes by them. They then take the place of the MPE.</summary>
    public CertificateTable? Certificate { get; init; }

    /// <summary>The least value for which it can be used.</summary>
    public decimal Lowest => Math.Max(Lower, Certificate?.Lower ?? Lower);

    /// <summary>The greatest value for which it can be used.</summary>
    public decimal Highest => Math.Min(Upper, Certificate?.Upper ?? Upper);

    /// <summary>The MPE, or the certificate's U.</summary>
    public decimal MpeAt(decimal value) =>
        Certificate?.UncertaintyAt(value).ExpandedUncertainty
        ?? (PercentOfReading * Math.Abs(value) + PercentOfSpan * (Upper - Lower)) / 100 + Absolute;

    /// <summary>What the certificate adds to an indication; null if it says nothing there.</summary>
    public decimal? CorrectionAt(decimal indication) => Certificate?.CorrectionAt(indication);

    public decimal Corrected(decimal indication) => indication + (CorrectionAt(indication) ?? 0);

    /// <summary>Its term in a budget: U/k of the certificate, else the MPE as a rectangular half-width.</summary>
    public Input Input(string name, decimal value) =>
        Certificate?.UncertaintyAt(value) is { } point
            ? Uncertainty.Input.Normal(
                name,
                ToDouble(value),
                ToDouble(point.ExpandedUncertainty / point.CoverageFactor)
            )
            : Uncertainty.Input.Rectangular(name, ToDouble(value), ToDouble(MpeAt(value)));

    public bool Covers(decimal value) => InclusiveLimit.IsBetween(value, Lower, Upper);

    /// <summary>The same device in another unit, of which <paramref name="factor"/> make one of its own.</summary>
    public ReferenceStandard Scaled(decimal factor) =>
        this with
        {
            Lower = Lower * factor,
            Upper = Upper * factor,
            Absolute = Absolute * factor,
            Certificate = Certificate?.Scaled(factor),
        };

    /// <summary>The problem of nominal pressures that a standard cannot give. Zero needs no standard: the port is vented.</summary>
    public IEnumerable<Remark> RangeProblems(IEnumerable<decimal> pressures, PressureUnit unit, string clause) =>
        RangeProblems(pressures.Select(pressure => (pressure, pressure)), zeroIsVented: true, unit, clause);

    /// <summary>
    /// The problem of a reading that is outside the range by both its pressures. A correction is never extrapolated, so what the standard
    /// showed must also lie within its certificate's points.
    /// </summary>
    public IEnumerable<Remark> RangeProblems(
        IEnumerable<(decimal Nominal, decimal Actual)> readings,
        bool zeroIsVented,
        PressureUnit unit,
        string clause
    )
    {
        var given = readings
            .Where(reading => reading.Nominal != 0 || !zeroIsVented)
            .OrderByDescending(reading => Math.Abs(reading.Nominal))
            .ToList();
        var outside = given
            .Where(reading => !Covers(reading.Nominal) && !Covers(reading.Actual))
            .Select(reading => new Remark("standard_range.pressure", clause, reading.Nominal, Lower, Upper, unit));
        return outside
            .Concat(CertificateProblems(given.Select(reading => reading.Actual), unit.Symbol, clause))
            .Take(1);
    }

    /// <summary>The problem of an indication for which the certificate has no correction.</summary>
    public IEnumerable<Remark> CertificateProblems(IEnumerable<decimal> indications, string unit, string clause) =>
        indications
            .Where(indication => Certificate?.Covers(indication) == false)
            .Take(1)
            .Select(indication => new Remark(
                "standard_range.certificate",
                clause,
                indication,
                Certificate!.Lower,
                Certificate.Upper,
                unit
            ));
}
