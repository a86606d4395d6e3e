using System.Text.Json;
using System.Text.Json.Serialization;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Bench.Setup;

/// <summary>The set-up file: which instruments stand on a bench, and where each is reached. No address has a default.</summary>
public sealed record BenchFile
{
    private static readonly JsonSerializerOptions Strict = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    /// <summary>Makes the pressure, and measures it unless there is a <see cref="Standard"/>.</summary>
    public InstrumentAddress? Controller { get; init; }

    /// <summary>A separate pressure standard.</summary>
    public InstrumentAddress? Standard { get; init; }

    /// <summary>Reads a transmitter's current or voltage.</summary>
    public InstrumentAddress? Meter { get; init; }

    /// <summary>The transmitter under test, if its output is digital.</summary>
    [JsonPropertyName("transmitter")]
    public InstrumentAddress? Hart { get; init; }

    /// <summary>Weighs the weights.</summary>
    public InstrumentAddress? Balance { get; init; }

    /// <summary>Measures the room.</summary>
    public InstrumentAddress? Room { get; init; }

    /// <summary>The file of the standard piston gauge's weights, from this file's folder.</summary>
    public string? StandardWeights { get; init; }

    /// <summary>When a pressure counts as reached, stable or vented.</summary>
    public Criteria Criteria { get; init; } = new();

    /// <summary>What <see cref="StandardWeights"/> holds.</summary>
    internal GaugeWithWeights? WeightSet { get; init; }

    /// <summary>Each instrument, under its field's name.</summary>
    internal IEnumerable<(string Role, InstrumentAddress InstrumentAddress)> Connections =>
        new[]
        {
            ("controller", Controller),
            ("standard", Standard),
            ("meter", Meter),
            ("transmitter", Hart),
            ("balance", Balance),
            ("room", Room),
        }
            .Where(role => role.Item2 is not null)
            .Select(role => (role.Item1, role.Item2!));

    /// <summary>Reads a set-up file, and the weights that it names.</summary>
    /// <exception cref="BenchException">With every field at fault.</exception>
    public static BenchFile Read(string path)
    {
        var file = Within(path, Parse);
        return file.StandardWeights is not { } weights
            ? file
            : file with
            {
                WeightSet = Within(Path.Combine(Path.GetDirectoryName(path) ?? "", weights), bytes =>
                    StrictJson.Parse<GaugeWithWeights>(bytes)
                ),
            };
    }

    /// <summary>Reads a set-up file's content.</summary>
    /// <exception cref="RecordException">With every field at fault.</exception>
    public static BenchFile Parse(byte[] json)
    {
        BenchFile file;
        try
        {
            var start = json is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
            if (JsonSerializer.Deserialize<BenchFile>(json.AsSpan(start), Strict) is not { } read)
            {
                throw new JsonException();
            }

            file = read;
        }
        catch (JsonException error)
        {
            throw new RecordException(
                new RecordFault(
                    error.Path?.TrimStart('$', '.') ?? "",
                    BenchTexts.Get("setup.json", (error.LineNumber ?? 0) + 1)
                )
            );
        }

        List<RecordFault> faults =
        [
            .. file.Connections.SelectMany(role => role.InstrumentAddress.Faults(role.Role)),
            .. file.Criteria.Faults(),
        ];
        if (faults.Count != 0)
        {
            throw new RecordException(faults);
        }

        return file;
    }

    private static T Within<T>(string path, Func<byte[], T> read)
    {
        try
        {
            return read(RecordFile.ReadBytes(path));
        }
        catch (RecordException error)
        {
            throw new BenchException(error, path);
        }
    }
}
