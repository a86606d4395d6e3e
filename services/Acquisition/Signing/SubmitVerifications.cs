using Calibration.Acquisition.Verifications;
using Calibration.ServiceDefaults.Signing;
using Grpc.Core;

namespace Calibration.Acquisition.Signing;

internal sealed class SubmitVerificationsValidator : SignManyValidator;

/// <summary>Submits a list, each record as <see cref="VerificationApi.SubmitVerification"/> does.</summary>
internal sealed class SubmissionApi(Journal journal, Peers peers, IStandings standings, VerificationApi verifications)
    : SubmissionService.SubmissionServiceBase
{
    public override Task<SignManyResponse> SubmitVerifications(SignManyRequest request, ServerCallContext context)
    {
        var signing = new SigningCall(context, request.Credential, standings, peers);
        return signing.SignEachAsync(request, SubmitAsync, CitedByAsync);

        async Task<Document?> SubmitAsync(RecordToSign record, string requestId)
        {
            var one = new SubmitVerificationRequest
            {
                RequestId = requestId,
                VerificationId = record.VerificationId,
                HeadHash = record.Hash,
            };
            await verifications.SubmitAsync(one, context, signing);
            return null;
        }

        async Task<ConfirmStandardsRequest?> CitedByAsync(string id)
        {
            var state = (await journal.ReadAsync<VerificationState>(context.LabId(), id)).State;
            return state is null ? null : VerificationApi.CitedBy(state);
        }
    }
}
