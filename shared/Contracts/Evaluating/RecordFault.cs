using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Evaluating;

/// <summary>One reason why a record is not usable.</summary>
/// <param name="Field">The field's JSON path, such as <c>pistonGauge.crossFloat.points[3].test.massKg</c>; empty for the whole record.</param>
/// <param name="Cause">What is wrong with it.</param>
/// <param name="Missing">True if a required value is absent, false if a value is bad.</param>
public sealed record RecordFault(string Field, Text Cause, bool Missing = false)
{
    /// <summary>The field and the cause, in one language.</summary>
    public string In(Language language) => Field.Length == 0 ? Cause.In(language) : $"{Field}: {Cause.In(language)}";

    /// <summary>The field and the cause, in English.</summary>
    public override string ToString() => In(Language.English);
}
