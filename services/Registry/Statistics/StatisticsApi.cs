using Calibration.Contracts.Api;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Calibration.Registry.Entries;
using Calibration.Registry.Identity.Labs;
using FluentValidation;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Registry.Statistics;

internal sealed class GetStatisticsValidator : AbstractValidator<GetStatisticsRequest>
{
    public GetStatisticsValidator()
    {
        RuleFor(request => request.From).Day();
        RuleFor(request => request.To).NotBefore(request => request.From);
    }
}

internal sealed class ExportStatisticsValidator : AbstractValidator<ExportStatisticsRequest>
{
    public ExportStatisticsValidator()
    {
        RuleFor(request => request.From).Day();
        RuleFor(request => request.To).NotBefore(request => request.From);
        RuleFor(request => request.Format)
            .Must(format => format is "" or "xlsx" or "csv")
            .Because(Texts.Get("fault.ledger_format"));
        RuleFor(request => request.Language)
            .Must(language => language is "" or "zh" or "en")
            .Because(Texts.Get("fault.ledger_language"));
    }
}

internal sealed class StatisticsApi(Journal journal, Peers peers) : StatisticsService.StatisticsServiceBase
{
    private const int MostMonths = 120;

    private static readonly (Text Heading, Func<WorkCounts, object?> Value)[] Columns =
    [
        (Texts.Get("statistics.name"), counts => new Text(counts.Name, counts.NameZh)),
        (Texts.Get("statistics.completed"), counts => counts.Completed),
        (Texts.Get("statistics.passed"), counts => counts.Passed),
        (Texts.Get("statistics.failed"), counts => counts.Failed),
        (Texts.Get("statistics.calibrated"), counts => counts.Calibrated),
        (Texts.Get("statistics.pass_percent"), counts => counts.HasPassPercent ? counts.PassPercent : null),
        (Texts.Get("statistics.mandatory"), counts => counts.Mandatory),
        (Texts.Get("statistics.ordered"), counts => counts.Ordered),
        (Texts.Get("statistics.mean"), counts => counts.HasMeanTurnaroundDays ? counts.MeanTurnaroundDays : null),
        (Texts.Get("statistics.longest"), counts =>
            counts.HasLongestTurnaroundDays ? counts.LongestTurnaroundDays : null
        ),
        (Texts.Get("statistics.promised"), counts => counts.Promised),
        (Texts.Get("statistics.late"), counts => counts.HasLate ? counts.Late : null),
        (Texts.Get("statistics.overdue"), counts => counts.Overdue),
    ];

    public override async Task<WorkStatistics> GetStatistics(GetStatisticsRequest request, ServerCallContext context)
    {
        var caller = context.Caller();
        if (request.Institute && !caller.Roles.Contains(Role.InstituteAdministrator))
        {
            throw Refuse.Denied("institute_statistics_closed");
        }

        var inLab = caller.Lab is not null && caller.Roles.Any(role => role != Role.InstituteAdministrator);
        var institute = request.Institute || !inLab;
        var labs = institute ? await CountedLabsAsync() : [caller.Lab!];
        var now = journal.Clock.GetUtcNow();
        var (from, to) = PeriodOf(request, labs.Max(lab => lab.DateAt(now)));
        List<CountedWork> work = [];
        foreach (var lab in labs)
        {
            await using var session = journal.Query(lab.Id);
            var reader = new LabWorkReader(session, peers, lab, lab.DateAt(now));
            work.AddRange(await reader.ReadAsync(from, to, context.CancellationToken));
        }

        return WorkTally.Of(work.FindAll(one => one.Mandatory || !request.MandatoryOnly), from, to, institute);
    }

    public override async Task<FileContent> ExportStatistics(ExportStatisticsRequest request, ServerCallContext context)
    {
        var asked = new GetStatisticsRequest
        {
            From = request.From,
            To = request.To,
            MandatoryOnly = request.MandatoryOnly,
            Institute = request.Institute,
        };
        var statistics = await GetStatistics(asked, context);
        var scope = request.MandatoryOnly ? "statistics-mandatory" : "statistics";
        var name = $"{scope}-{statistics.From}-{statistics.To}.{request.Format.Or("xlsx")}";
        var format = RecordFile.FormatOf(name);
        var content = TableExport.Write(
            Texts.Get("statistics.title"),
            [Texts.Get("statistics.by"), .. Columns.Select(column => column.Heading)],
            [
                .. RowsOf(Texts.Get("statistics.period", statistics.From, statistics.To), [statistics.Total]),
                .. RowsOf(Texts.Get("statistics.lab"), statistics.Labs),
                .. RowsOf(Texts.Get("statistics.month"), statistics.Months),
                .. RowsOf(Texts.Get("statistics.kind"), statistics.Kinds),
                .. RowsOf(Texts.Get("statistics.customer"), statistics.Customers),
                .. RowsOf(Texts.Get("statistics.verifier"), statistics.Verifiers),
            ],
            format,
            request.Language == "en" ? Language.English : Language.Chinese
        );
        return new()
        {
            Name = name,
            MediaType = RecordFile.MediaType(format),
            Content = UnsafeByteOperations.UnsafeWrap(content),
        };
    }

    private static IEnumerable<object?[]> RowsOf(Text division, IEnumerable<WorkCounts> groups) =>
        groups.Select(counts => Columns.Select(column => column.Value(counts)).Prepend(division).ToArray());

    private static (DateOnly From, DateOnly To) PeriodOf(GetStatisticsRequest request, DateOnly today)
    {
        var to = request.To.Day() ?? today;
        var from = request.From.Day() ?? new DateOnly(to.Year, to.Month, 1).AddMonths(-11);
        Register.RefuseFuture(request.From, "from", to);
        if (WorkTally.MonthsIn(from, to) > MostMonths)
        {
            throw Refuse.Invalid("from", "period_too_long", MostMonths);
        }

        return (from, to);
    }

    // Training would swell a real institute's figures.
    private async Task<IReadOnlyList<Lab>> CountedLabsAsync()
    {
        var labs = await journal.LabsAsync();
        return labs.All(lab => lab.Specimen) ? labs : [.. labs.Where(lab => !lab.Specimen)];
    }
}
