using Calibration.Metrology.Uncertainty;

namespace Calibration.Metrology.Judging;

/// <summary>
/// The sheet that a procedure fills in as it goes through a record. The verdict follows from it by the same rules for
/// all.
/// </summary>
/// <param name="requirements">The items that apply, in the regulation's order.</param>
/// <param name="itemsClause">The clause that says which are required; empty if each item's own does.</param>
internal sealed class Assessment(IReadOnlyList<Requirement> requirements, string itemsClause)
{
    private const int RecommendedCalibrationMonths = 12;

    private readonly Dictionary<string, JudgedItem> judged = [];
    private readonly HashSet<string> excused = [];
    private readonly Dictionary<string, string> waivers = [];
    private readonly List<Remark> problems = [];
    private DateOnly? endOfInterval;

    public List<Remark> Warnings { get; } = [];

    public NamedValues Values { get; } = [];

    public List<AssessedRow> Points { get; } = [];

    public List<AssessedRow> AsFoundPoints { get; } = [];

    public List<AssessedRow> Weights { get; } = [];

    public string Formula { get; set; } = "";

    public GumResult? Budget { get; set; }

    public bool IsCalibration { get; private set; }

    /// <summary>The last valid day, or the day by which to calibrate again.</summary>
    public DateOnly? LastDay => Conclusion is Conclusion.Pass or Conclusion.Calibrated ? endOfInterval : null;

    /// <summary>Whether every point conforms under a calibration's decision rule; null if none is named, or the work is invalid.</summary>
    public bool? Conforms =>
        Conclusion == Conclusion.Calibrated && Points.Any(point => point.Conforms is not null)
            ? Points.All(point => point.Conforms != false)
            : null;

    /// <summary>Each item that was not tested, required or not.</summary>
    public IEnumerable<JudgedItem> Untested =>
        requirements
            .Where(item => !judged.ContainsKey(item.Id))
            .Select(item => new JudgedItem(item, null, null, waivers.GetValueOrDefault(item.Id, "")));

    public IEnumerable<JudgedItem> Items =>
        requirements.Where(item => judged.ContainsKey(item.Id)).Select(item => judged[item.Id]);

    /// <summary>Each required item that was not measured.</summary>
    public IEnumerable<Remark> Unmeasured =>
        requirements
            .Where(item => item.Required && !judged.ContainsKey(item.Id) && !excused.Contains(item.Id))
            .Select(item => new Remark("missing_item", itemsClause.Length > 0 ? itemsClause : item.Clause, item)
            {
                Awaits = item.Id,
            });

    /// <summary>
    /// A failed instrument need not be measured to the end: a seized piston cannot be floated, and must still get its
    /// notice.
    /// </summary>
    public IEnumerable<Remark> Problems => HasFailed && !IsCalibration ? problems : problems.Concat(Unmeasured);

    public Conclusion Conclusion =>
        this switch
        {
            _ when Problems.Any() => Conclusion.Invalid,
            { IsCalibration: true } => Conclusion.Calibrated,
            { HasFailed: true } => Conclusion.Fail,
            _ => Conclusion.Pass,
        };

    private bool HasFailed => judged.Values.Any(item => item.Conforms == false);

    public Requirement this[string id] => requirements.First(item => item.Id == id);

    public void Reject(params IEnumerable<Remark> found) => problems.AddRange(found);

    /// <summary>An item that cannot be judged, yet is not missing: it is waived, or another problem says why.</summary>
    public void Excuse(string id) => excused.Add(id);

    public void RejectIf(bool found, string key, string clause, params object[] arguments) =>
        Reject(found ? [new(key, clause, arguments)] : []);

    public void WarnIf(bool found, string key, string clause, params object[] arguments) =>
        Warnings.AddRange(found ? [new(key, clause, arguments)] : []);

    public void Inspect(string id, Inspection? inspection)
    {
        if (inspection?.Conforms is { } conforms)
        {
            judged[id] = new(this[id], conforms, null, inspection.Note);
        }
        else if (inspection is not null)
        {
            waivers[id] = inspection.Note;
        }
    }

    /// <summary>Judges a reading exactly, against the item's limit unless it has one of its own.</summary>
    public void Judge(string id, decimal? value, decimal? limit = null) =>
        Judge(this[id] with { Limit = limit ?? this[id].Limit }, value);

    /// <summary>Judges a reading exactly. Without a limit it is only reported.</summary>
    public void Judge(Requirement item, decimal? value, bool isLowerBound = false)
    {
        if (value is not null)
        {
            var within = item.LimitIsMinimum ? value >= item.Limit : value <= item.Limit;
            judged[item.Id] = new(item, item.Limit is null ? null : within, value) { ValueIsLowerBound = isLowerBound };
        }
    }

    /// <summary>Judges what a fit or a quotient gave.</summary>
    public void JudgeComputed(string id, decimal value) =>
        judged[id] = new(this[id], !InclusiveLimit.IsExceeded(this[id].Limit!.Value, value), value);

    /// <summary>Judges the largest, smallest or mean of repeated readings, and their number.</summary>
    public void Judge(string id, IReadOnlyList<decimal> readings, Func<IEnumerable<decimal>, decimal> statistic)
    {
        if (readings.Count == 0)
        {
            return;
        }

        var item = this[id];
        Judge(id, statistic(readings));
        if (item.Repeats is { } repeats && readings.Count < repeats)
        {
            Reject(new Remark("repeats", item.MethodClause, item, readings.Count, repeats) { Awaits = id });
        }
    }

    /// <summary>Ends a verification. An in-service check has no longest interval, and moves no date.</summary>
    public Assessment EndVerification(WorkHeading heading, int? maxIntervalMonths, string clause)
    {
        if (maxIntervalMonths is { } longest)
        {
            var months = heading.IntervalMonths ?? longest;
            RejectIf(months > longest, "interval", clause, months, longest);
            endOfInterval = heading.LastDay(months);
        }

        return this;
    }

    /// <summary>Ends a calibration, whose interval the customer chooses.</summary>
    public Assessment EndCalibration(WorkHeading heading)
    {
        IsCalibration = true;
        endOfInterval = heading.LastDay(heading.IntervalMonths ?? RecommendedCalibrationMonths);
        return this;
    }
}
