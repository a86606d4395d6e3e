using Calibration.Acquisition.Audit.Bundles;
using Calibration.Acquisition.Audit.Replays;
using FluentValidation;
using Google.Protobuf;
using Grpc.Core;
using Paths = Calibration.Contracts.V1.ReadHistoriesRequest.Types.Paths;

namespace Calibration.Acquisition.Audit;

internal sealed class ExportBundleValidator : AbstractValidator<ExportBundleRequest>
{
    public ExportBundleValidator() => RuleFor(request => request.VerificationId).Required();
}

internal sealed partial class AuditApi
{
    public override async Task<FileContent> ExportBundle(ExportBundleRequest request, ServerCallContext context)
    {
        var clients = OwnLab(context);
        if (
            await Evidence.GatherAsync(clients, Bundle.Services, request.VerificationId, Paths.All, request.Since)
            is not { IsVerification: true } evidence
        )
        {
            throw Refuse.NotFound("verificationId", "verification_not_found", request.VerificationId);
        }

        var zip = await Bundle.WriteAsync(evidence, clients.FileAsync, keys.Present);
        return new()
        {
            Name = KeptFile.Safe(request.VerificationId) + ".audit.zip",
            MediaType = "application/zip",
            Content = UnsafeByteOperations.UnsafeWrap(zip),
        };
    }
}
