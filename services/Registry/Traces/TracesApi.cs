using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Traces;

internal sealed class TracesApi(Journal journal) : TraceService.TraceServiceBase
{
    public override async Task<UpwardTrace> TraceUpward(TraceUpwardRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var (ascent, name) = (new Ascent(journal), request.Document.Trim());
        if (name.Length == 0)
        {
            var standard = await session.KnownStandardAsync(request.StandardId);
            var day = request.Date.Day() ?? context.Today(journal);
            await ascent.AddStandardAsync(standard, standard.Under(standard.InForce(day)), day, 1, isAuxiliary: false);
            return ascent.ToMessage(null);
        }

        var document = await session.Query<DocumentState>().FirstOrDefaultAsync(row => row.Number == name)
            ?? await session.RequireAsync<DocumentState>(name, "document");
        await ascent.AddDocumentAsync(document.LabId, document.Id, 1, isAuxiliary: false);
        return ascent.ToMessage(document.Document);
    }

    public override async Task<DownwardTrace> TraceDownward(TraceDownwardRequest request, ServerCallContext context)
    {
        var (lab, size) = (context.LabId(), Paging.Size(request.PageSize));
        await using var session = journal.Query(lab);
        var roots =
            request.StandardId.Length > 0
                ? [await session.KnownStandardAsync(request.StandardId)]
                : await session.KnownStandards().WithSerials(request.Serial).ToListAsync();
        if (roots.Count == 0)
        {
            throw Refuse.NotFound("serial", "standard_unknown", request.Serial);
        }

        var descent = await Descent.FromAsync(session, roots, (_, _) => true);
        var from = DocumentState.PlaceOf(request.From.Day() ?? DateOnly.MinValue);
        var before = DocumentState.PlaceOf(request.To.Day()?.AddDays(1) ?? DateOnly.MaxValue);
        var found = await descent.PageAsync(session, lab, request.PageToken.Or(from), before, size + 1);
        var (page, next) = Paging.Cut(found, size, document => document.Place);
        var trace = new DownwardTrace
        {
            Dependants =
            {
                page.Select(document => new Dependant
                {
                    Document = document.Document,
                    Via = { descent.Via(document) },
                }),
            },
            NextPageToken = next,
        };
        foreach (var other in (await descent.LabsAsync(session)).Where(other => other != lab))
        {
            trace.OtherLabIds.AddRange((await descent.PageAsync(session, other, from, before, 1)).Select(_ => other));
        }

        return trace;
    }
}

internal sealed class TraceUpwardValidator : AbstractValidator<TraceUpwardRequest>
{
    public TraceUpwardValidator()
    {
        RuleFor(request => request.Document)
            .Must((request, document) => document.Length > 0 != request.StandardId.Length > 0)
            .Because(Texts.Get("fault.or_standard"));
        RuleFor(request => request.Date)
            .Day()
            .Must((request, date) => date.Length == 0 || request.Document.Length == 0)
            .Because(Texts.Get("fault.date_of_document"));
    }
}

internal sealed class TraceDownwardValidator : AbstractValidator<TraceDownwardRequest>
{
    public TraceDownwardValidator()
    {
        RuleFor(request => request.Serial)
            .Must((request, serial) => serial.Length > 0 != request.StandardId.Length > 0)
            .Because(Texts.Get("fault.or_standard"));
        RuleFor(request => request.From).Day();
        RuleFor(request => request.To).NotBefore(request => request.From);
    }
}
