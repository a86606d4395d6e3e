using Calibration.Contracts.V1;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>Reads the points of a standard's certificate.</summary>
internal static class CertificateReader
{
    /// <summary>The points, in the device's own unit; null if it has none.</summary>
    public static CertificateTable? Read(RecordPart<Device> device)
    {
        var points = device
            .Each(d => d.CertifiedPoints)
            .ConvertAll(point => new CertificatePoint(
                point.Need(p => p.Indication),
                point.Need(p => p.Correction),
                point.Need(p => p.ExpandedUncertainty),
                point.Need(p => p.CoverageFactor)
            ));
        return points.Count > 0 ? new(points) : null;
    }

    /// <summary>Refuses points that do not rise, and values that cannot be in the unit of the device's range.</summary>
    public static void Screen(RecordPart<Device> device)
    {
        var range = device.Part(d => d.Range);
        var (lower, upper) = (range.Number(r => r.Lower), range.Number(r => r.Upper));
        var tenth = upper > lower ? (upper - lower) / 10 : null;
        decimal? before = null;
        foreach (var point in device.Each(d => d.CertifiedPoints))
        {
            var indication = point.Number(p => p.Indication);
            var correction = point.Number(p => p.Correction) ?? 0;
            var uncertainty = point.Number(p => p.ExpandedUncertainty) ?? 0;
            point.At(p => p.Indication).RefuseIf(indication <= before, "rising");
            point
                .At(p => p.Indication)
                .RefuseIf(indication < lower - tenth || indication > upper + tenth, "beyond_range", indication ?? 0);
            point.At(p => p.Correction).RefuseIf(Math.Abs(correction) > tenth, "large", correction);
            point.At(p => p.ExpandedUncertainty).RefuseIf(uncertainty > tenth, "large", uncertainty);
            before = indication;
        }
    }
}
