using Calibration.Certification.Settings;
using Grpc.Core;

namespace Calibration.Certification.Issues;

internal sealed partial class DocumentApi
{
    public override Task<DocumentSettings> RotateSealKey(RotateSealKeyRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            prepare: () => Task.FromResult(SealKeys.Create(context.Caller().Lab, journal.Now)),
            decide: async (work, key) =>
            {
                var settings = await LabSettings.LockAsync(work);
                seals.Adopt(work, settings, key);
                return await settings.State!.WithPicturesAsync(journal, work.Lab);
            }
        );
}
