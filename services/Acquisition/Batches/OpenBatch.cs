using System.Text;
using Calibration.Acquisition.Verifications;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using FluentValidation;
using Grpc.Core;
using Marten;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Acquisition.Batches;

internal sealed class OpenBatchValidator : AbstractValidator<OpenBatchRequest>
{
    public OpenBatchValidator() =>
        RuleFor(request => request.Members)
            .Must(members => members.Count is > 0 and <= OpenBatchDecision.MostMembers)
            .Because(Texts.Get("fault.members", OpenBatchDecision.MostMembers));
}

internal static class OpenBatchDecision
{
    public const int MostMembers = 200;

    /// <summary>It follows from the request's id, so that a repeat joins the batch that the first attempt began.</summary>
    public static string BatchId(OpenBatchRequest request, string labId) =>
        request.BatchId.Length > 0 ? request.BatchId : "bat_" + Digest($"{labId}/{request.RequestId}");

    /// <summary>The request that would open one member alone, under an id of its own that a repeat has too.</summary>
    public static OpenVerificationRequest Alone(OpenBatchRequest request, int index)
    {
        var member = request.Members[index];
        var alone = new OpenVerificationRequest
        {
            RequestId = $"batch-{Digest(request.RequestId)}-{index}",
            InstrumentId = member.InstrumentId,
            OrderItemId = member.OrderItemId,
            RoomId = request.RoomId,
            Supplement = request.Shared,
        };
        return member.File is null ? new(alone) { Record = member.Record ?? new() } : new(alone) { File = member.File };
    }

    /// <param name="open">The open verifications of the instrument.</param>
    public static VerificationSummary? Rival(VerificationOpened opening, IEnumerable<VerificationSummary> open) =>
        open.FirstOrDefault(other => other.Procedure == opening.Heading.Procedure);

    public static OpeningRefusal RefusalOf(ApiError error, string rivalId) =>
        new()
        {
            Code = (int)error.Code,
            Reason = error.Reason,
            Message = error.Message.English,
            MessageZh = error.Message.Chinese,
            Fields =
            {
                error.Fields.Select(fault => new Finding
                {
                    Id = fault.Field,
                    Message = fault.Cause.English,
                    MessageZh = fault.Cause.Chinese,
                }),
            },
            VerificationId = rivalId,
        };

    private static string Digest(string text) => Ledger.Sha256.Hex(Encoding.UTF8.GetBytes(text))[..32];
}

internal sealed partial class BatchApi
{
    public override async Task<OpenBatchResponse> OpenBatch(OpenBatchRequest request, ServerCallContext context)
    {
        if (request.BatchId.Length > 0)
        {
            await using var session = journal.Query(context.LabId());
            await MembersAsync(session, request.BatchId);
        }

        var batchId = OpenBatchDecision.BatchId(request, context.LabId());
        var response = new OpenBatchResponse();
        for (var index = 0; index < request.Members.Count; index++)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            response.Outcomes.Add(await OpenAsync(OpenBatchDecision.Alone(request, index), batchId, context));
        }

        response.BatchId = response.Outcomes.Any(outcome => outcome.Receipt is not null) ? batchId : request.BatchId;
        return response;
    }

    private static async Task<VerificationSummary?> RivalAsync(UnitOfWork work, VerificationOpened opening)
    {
        await work.LockAsync("opening/" + opening.InstrumentId);
        var open = await work
            .Session.Query<VerificationRow>()
            .Where(row => row.InstrumentId == opening.InstrumentId && row.Stage == Stage.Open)
            .ToListAsync();
        return OpenBatchDecision.Rival(opening, open.Select(row => row.Summary));
    }

    private static async Task RequireRoomAsync(UnitOfWork work, string batchId)
    {
        var seated = await work.Session.Query<BatchSeat>().CountAsync(seat => seat.BatchId == batchId);
        if (seated >= OpenBatchDecision.MostMembers)
        {
            throw Refuse.Precondition("batchId", "batch_full", OpenBatchDecision.MostMembers);
        }
    }

    private async Task<OpeningOutcome> OpenAsync(
        OpenVerificationRequest request,
        string batchId,
        ServerCallContext context
    )
    {
        VerificationSummary? rival = null;
        try
        {
            var receipt = await journal.WriteAsync(
                context,
                request,
                prepare: () => PreparedOpening.PrepareAsync(request, peers, context.Caller().Lab, journal.Now, batchId),
                decide: async (work, opening) =>
                {
                    rival = await RivalAsync(work, opening.Opened);
                    if (rival is not null)
                    {
                        throw Refuse.Exists("", "already_open", rival.Serial, rival.Date, rival.OpenedBy.Name);
                    }

                    await RequireRoomAsync(work, batchId);
                    return opening.Start(work);
                }
            );
            return new() { Receipt = receipt };
        }
        catch (RecordException faulty)
        {
            return new() { Refusal = OpenBatchDecision.RefusalOf(RefusalException.Of(faulty.Faults).Error, "") };
        }
        // An outage ends the call instead. A repeat of it goes on from here.
        catch (RefusalException refusal) when (refusal.Code != StatusCode.Unavailable)
        {
            return new() { Refusal = OpenBatchDecision.RefusalOf(refusal.Error, rival?.Id ?? "") };
        }
    }
}
