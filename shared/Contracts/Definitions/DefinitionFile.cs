using System.Security.Cryptography;
using System.Text;
using Calibration.Contracts.Definitions.Reading;
using Calibration.Contracts.Definitions.Source;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Definitions;

/// <summary>What a file holds: a definition if there is no mistake, and otherwise every mistake, by line.</summary>
internal sealed record DefinitionReading(Definition? Definition, IReadOnlyList<DefinitionMistake> Mistakes);

/// <summary>Reads the file of a procedure that a lab defines. No text makes it throw.</summary>
internal static class DefinitionFile
{
    /// <summary>The version of the format. A file that any release has read must be read alike by every later one.</summary>
    public const string Format = "1";

    public const int MaxBytes = 65_536;

    /// <summary>The JSON Schema of the format, for editors.</summary>
    public static string Schema => Embedded("definition.schema.json");

    public static string Sha256(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>A file as a record carries it.</summary>
    public static PinnedDefinition Pin(string text) => new() { Text = text, Sha256 = Sha256(text) };

    /// <summary>Reads a file, without running its examples.</summary>
    public static DefinitionReading Read(string text)
    {
        var reading = Read(text, tabWidth: 2);
        if (reading.Mistakes.All(mistake => mistake.Code != "tab"))
        {
            return reading;
        }

        // Nothing says how wide the writer's editor shows a tab. The width that leaves fewer mistakes is the likelier.
        var wider = Read(text, tabWidth: 4);
        return Trouble(wider) < Trouble(reading) ? wider : reading;
    }

    /// <summary>Reads a file and runs its examples, of which it must have one. Only what passes this may be approved.</summary>
    public static DefinitionReading Check(string text)
    {
        var reading = Read(text);
        if (reading.Definition is not { } definition)
        {
            return reading;
        }

        var log = new MistakeLog();
        if (definition.Examples.Count == 0)
        {
            log.Add(text.TrimEnd().Count(character => character == '\n') + 1, "no_example");
        }

        foreach (var example in definition.Examples)
        {
            example.Run(log);
        }

        return log.Count == 0 ? reading : new(null, log.ByLine());
    }

    public static string Embedded(string name)
    {
        using var reader = new StreamReader(typeof(DefinitionFile).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static int Trouble(DefinitionReading reading) =>
        reading.Mistakes.Any(mistake => mistake.Code == "layout") ? int.MaxValue : reading.Mistakes.Count;

    private static DefinitionReading Read(string text, int tabWidth)
    {
        var log = new MistakeLog();
        var bytes = Encoding.UTF8.GetByteCount(text);
        if (bytes > MaxBytes)
        {
            log.Add(1, "too_large", bytes, MaxBytes);
            return new(null, log.ByLine());
        }

        var root = SourceReader.Read(text, tabWidth, log);
        var definition = root is null ? null : new DefinitionReader(log).Read(root, Pin(text));
        return new(log.Count == 0 ? definition : null, log.ByLine());
    }
}
