using System.Runtime.CompilerServices;
using Calibration.Contracts.Api;
using Calibration.Metrology;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>
/// A message within a record, present or not. Reading never stops at a fault, so that all are found at once: a needed value that
/// cannot be had is noted and gives a stand-in, and <see cref="Complete"/> discards whatever was built from one.
/// </summary>
/// <remarks>
/// A field is named by a lambda of one property, written in place: <c>point.Need(p => p.Pressure)</c>. The compiler checks the name
/// and the type, and passes the lambda's text as <c>source</c>, which gives a fault its JSON path.
/// </remarks>
internal sealed class RecordPart<T>(T? message, string path = "", FaultLog? faults = null)
    where T : class, IMessage<T>, new()
{
    private const decimal StandIn = 1;

    private static readonly T Empty = new();
    private static readonly FieldDescriptor? Superseded = Empty.Descriptor.FindFieldByName("superseded");
    private static readonly Dictionary<string, FieldDescriptor> Fields = Empty
        .Descriptor.Fields.InDeclarationOrder()
        .ToDictionary(field => field.PropertyName, StringComparer.Ordinal);

    public FaultLog Log { get; } = faults ?? new();

    /// <summary>The message, for its texts, flags and choices; an empty one if it is absent. It must not be changed.</summary>
    public T Message => message ?? Empty;

    public bool IsPresent => message is not null;

    public IReadOnlyList<RecordFault> Faults => Log.Faults;

    public bool HasBadValue => Log.HasBadValue;

    /// <summary>The same part, read without noting its faults.</summary>
    public RecordPart<T> Quietly() => new(message, path);

    /// <summary>What <paramref name="read"/> builds; null if a value that it needed could not be had.</summary>
    public TResult? Complete<TResult>(Func<TResult?> read)
    {
        var gaps = Log.Gaps;
        var result = read();
        var complete = Log.Gaps == gaps;
        Log.Gaps = gaps;
        return complete ? result : default;
    }

    public RecordPart<TPart> Part<TPart>(
        Func<T, TPart> field,
        [CallerArgumentExpression(nameof(field))] string source = ""
    )
        where TPart : class, IMessage<TPart>, new() => new(field(Message), PathOf(source), Log);

    /// <summary>The elements of a list, less those that are superseded.</summary>
    public List<RecordPart<TPart>> Each<TPart>(
        Func<T, IList<TPart>> field,
        [CallerArgumentExpression(nameof(field))] string source = ""
    )
        where TPart : class, IMessage<TPart>, new() =>
        [
            .. field(Message)
                .Select((element, index) => new RecordPart<TPart>(element, $"{PathOf(source)}[{index}]", Log))
                .Where(element => !element.IsSuperseded),
        ];

    /// <summary>What each element of a list gives, leaving out those that are superseded or not complete.</summary>
    public List<TResult> Each<TPart, TResult>(
        Func<T, IList<TPart>> field,
        Func<RecordPart<TPart>, TResult> read,
        [CallerArgumentExpression(nameof(field))] string source = ""
    )
        where TPart : class, IMessage<TPart>, new()
        where TResult : class =>
        [.. Each(field, source).Select(element => Complete(() => read(element))).OfType<TResult>()];

    /// <summary>A field, in order to note a fault of it.</summary>
    public FaultSite At<TField>(Func<T, TField> field, [CallerArgumentExpression(nameof(field))] string source = "") =>
        new(PathOf(source), Log);

    /// <summary>A number; null if it is absent, or so bad that <see cref="Screening"/> has refused it.</summary>
    public decimal? Number(Func<T, double> field, [CallerArgumentExpression(nameof(field))] string source = "")
    {
        var descriptor = FieldOf(source);
        return descriptor.Accessor.HasValue(Message) ? Usable(descriptor, field(Message)) : null;
    }

    public decimal Need(Func<T, double> field, [CallerArgumentExpression(nameof(field))] string source = "") =>
        Number(field, source) ?? At(field, source).Lack(StandIn);

    public decimal? NeedIf(
        bool needed,
        Func<T, double> field,
        [CallerArgumentExpression(nameof(field))] string source = ""
    ) => needed ? Need(field, source) : Number(field, source);

    public IReadOnlyList<decimal> Numbers(
        Func<T, IEnumerable<double>> field,
        [CallerArgumentExpression(nameof(field))] string source = ""
    ) => [.. field(Message).Select(number => Usable(FieldOf(source), number)).OfType<decimal>()];

    /// <summary>A choice that must be made. The stand-in is the first.</summary>
    public TChoice NeedChoice<TChoice>(
        Func<T, TChoice> field,
        [CallerArgumentExpression(nameof(field))] string source = ""
    )
        where TChoice : struct, Enum
    {
        var choice = field(Message);
        var isMade = Enum.IsDefined(choice) && !choice.Equals(default(TChoice));
        return isMade ? choice : At(field, source).Lack(Enum.GetValues<TChoice>()[1]);
    }

    /// <summary>A date; null if it is absent or refused.</summary>
    public DateOnly? Date(Func<T, string> field, [CallerArgumentExpression(nameof(field))] string source = "")
    {
        var text = field(Message);
        var date = CivilDates.Parse(text);
        At(field, source).RefuseIf(date is null && text.Length > 0, "date", text);
        return date;
    }

    public DateOnly? NeedDate(Func<T, string> field, [CallerArgumentExpression(nameof(field))] string source = "") =>
        Date(field, source) ?? At(field, source).Lack<DateOnly?>(null);

    private bool IsSuperseded => Superseded?.Accessor.GetValue(Message) is string { Length: > 0 };

    private static decimal? Usable(FieldDescriptor field, double number) =>
        FieldBounds.Of(field).Contains(number) ? Rounding.ToDecimal(number) : null;

    private static FieldDescriptor FieldOf(string source) =>
        Fields.GetAlternateLookup<ReadOnlySpan<char>>()[source.AsSpan(source.LastIndexOf('.') + 1)];

    private string PathOf(string source) =>
        path.Length == 0 ? FieldOf(source).JsonName : $"{path}.{FieldOf(source).JsonName}";
}
