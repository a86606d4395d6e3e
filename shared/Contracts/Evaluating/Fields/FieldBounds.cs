using System.Collections.Concurrent;
using System.Globalization;
using Calibration.Contracts.V1;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>
/// The values that a field can physically have, both ends included, from its <c>bounds</c> option. They are far wider than any
/// regulation's limits: they catch a slip of sign or unit, such as a density in g/cm³, and leave judging to the procedure.
/// </summary>
internal sealed record FieldBounds(double Least, double Most, NumberBounds Declaration)
{
    private const double Tiny = 1e-12;
    private const double Huge = 1e12;

    private static readonly ConcurrentDictionary<FieldDescriptor, FieldBounds> Known = new();

    public static FieldBounds Of(FieldDescriptor field) => Known.GetOrAdd(field, Declared);

    public bool Contains(double value)
    {
        var compared = Declaration.OfMagnitude ? Math.Abs(value) : value;
        return (compared >= Least && compared <= Most)
            || (Declaration.OrZero && value == 0)
            || (Declaration.OrFitted && IsFitted(value));
    }

    /// <summary>The key of the text that says why a value is outside.</summary>
    public string Cause(double value) =>
        value switch
        {
            _ when !double.IsFinite(value) => "finite",
            <= 0 when Least == Tiny => "positive",
            < 0 when Least == 0 => "negative",
            _ when Declaration.OfMagnitude => "bounds.magnitude",
            _ when Declaration.OrZero => "bounds.zero",
            _ => "bounds",
        };

    private static FieldBounds Declared(FieldDescriptor field)
    {
        var bounds = field.GetOptions()?.GetExtension(EntryOptionsExtensions.Bounds) ?? new();
        var least = bounds.HasLeast ? bounds.Least : -Huge;
        return new(bounds.Positive ? Tiny : least, bounds.HasMost ? bounds.Most : Huge, bounds);
    }

    /// <summary>Digits past the thirteenth are the noise of a spreadsheet's arithmetic on a typed value.</summary>
    private static bool IsFitted(double value) => Math.Abs(value) < 1 && Digits(value, "E12") != Digits(value, "E8");

    private static double Digits(double value, string format) =>
        double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
