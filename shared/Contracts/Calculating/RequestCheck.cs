using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Calculating;

/// <summary>Reads the fields of one request, and gathers its faults and warnings. A value with a fault reads as NaN.</summary>
internal sealed class RequestCheck
{
    private static readonly TextCatalog Texts = new(typeof(RequestCheck).Assembly);

    private readonly List<RecordFault> faults = [];

    public List<Finding> Warnings { get; } = [];

    /// <summary>The refusal of a request for a fault that only the calculation could find.</summary>
    public static RecordException Refusal(string field, string key, params object?[] arguments) =>
        new(Fault(field, key, arguments));

    public double Required(string field, bool present, double value, InputBounds bounds) =>
        Optional(field, present, value, bounds) ?? Missing(field);

    public double? Optional(string field, bool present, double value, InputBounds bounds)
    {
        if (!present)
        {
            return null;
        }

        return value >= bounds.Least && value <= bounds.Most
            ? value
            : Refuse(field, "bounds", bounds.Least, bounds.Most, value);
    }

    public double Missing(string field, string key = "missing")
    {
        faults.Add(Fault(field, key) with { Missing = true });
        return double.NaN;
    }

    public double Refuse(string field, string key, params object?[] arguments)
    {
        faults.Add(Fault(field, key, arguments));
        return double.NaN;
    }

    public void Warn(string id, string clause, params object?[] arguments)
    {
        var text = Texts.Get("calculator.warning." + id, arguments);
        Warnings.Add(
            new()
            {
                Id = id,
                Clause = clause,
                Message = text.English,
                MessageZh = text.Chinese,
            }
        );
    }

    public void ThrowIfAny()
    {
        if (faults.Count > 0)
        {
            throw new RecordException(faults);
        }
    }

    /// <summary>A measured value, else the city's, else that of the latitude and altitude.</summary>
    public double GravityMS2(Gravity? gravity) =>
        gravity switch
        {
            { HasMeasuredMS2: true } => Required(
                "gravity.measuredMS2",
                true,
                gravity.MeasuredMS2,
                InputBounds.GravityMS2
            ),
            { City.Length: > 0 } => LocalGravity.OfCity(gravity.City) is { } listed
                ? Rounding.ToDouble(listed)
                : Refuse("gravity.city", "city"),
            { HasLatitudeDeg: true } or { HasAltitudeM: true } => GravityAt(
                Required("gravity.latitudeDeg", gravity.HasLatitudeDeg, gravity.LatitudeDeg, new(-90, 90)),
                Required("gravity.altitudeM", gravity.HasAltitudeM, gravity.AltitudeM, new(-5000, 10_000))
            ),
            _ => Missing("gravity", "gravity"),
        };

    public double AirDensityKgM3(bool present, double value) =>
        Optional("airDensityKgM3", present, value, InputBounds.AirDensityKgM3)
        ?? Rounding.ToDouble(AirDensity.Conventional);

    private static double GravityAt(double latitudeDeg, double altitudeM) =>
        double.IsNaN(latitudeDeg + altitudeM)
            ? double.NaN
            : Rounding.ToDouble(LocalGravity.At(Rounding.ToDecimal(latitudeDeg), Rounding.ToDecimal(altitudeM)));

    private static RecordFault Fault(string field, string key, params object?[] arguments) =>
        new(field, Texts.Get("calculator." + key, arguments));
}
