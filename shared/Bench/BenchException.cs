using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;

namespace Calibration.Bench;

/// <summary>What went wrong at the bench.</summary>
public enum Fault
{
    /// <summary>The bench file or the record does not allow the run.</summary>
    Setup,

    /// <summary>A link could not be opened, broke, or stayed silent.</summary>
    Link,

    /// <summary>A reply was not of the protocol's form.</summary>
    Garbled,

    /// <summary>The instrument answered with an overload or another value that is not a measurement.</summary>
    NotAReading,

    /// <summary>The instrument reported an error, or did not take a setting.</summary>
    Instrument,

    /// <summary>The pressure did not do what it was told.</summary>
    Pressure,

    /// <summary>A reading could not be written to disk.</summary>
    Disk,

    /// <summary>The operator's input ended.</summary>
    Operator,
}

/// <summary>A fault at the bench, in words for the operator.</summary>
public sealed class BenchException : Exception
{
    internal BenchException(Fault fault, string key, params object?[] arguments)
        : this(fault, BenchTexts.Get(key, arguments)) { }

    /// <summary>A file or record that cannot be used, with a line for each of its faults.</summary>
    internal BenchException(RecordException error, string name)
        : this(Fault.Setup, new Text(Lines(error, name, Language.English), Lines(error, name, Language.Chinese))) { }

    /// <summary>A fault with its wording.</summary>
    public BenchException(Fault fault, Text text)
        : base(text.English) => (Fault, Text) = (fault, text);

    /// <summary>Its kind.</summary>
    public Fault Fault { get; }

    /// <summary>Its wording.</summary>
    public Text Text { get; }

    private static string Lines(RecordException error, string name, Language language) =>
        string.Join('\n', error.Faults.Select(fault => $"{name}: {fault.In(language)}"));
}
