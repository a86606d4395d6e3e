using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.ServiceDefaults.Api;

/// <summary>What any request message may have: an id, and secrets.</summary>
internal static class Requests
{
    private static readonly ConcurrentDictionary<MessageDescriptor, FieldDescriptor[]> Secrets = new();

    /// <summary>Null for a message that has no such field.</summary>
    public static string? RequestId(this IMessage request) =>
        (string?)request.Descriptor.FindFieldByName("request_id")?.Accessor.GetValue(request);

    public static bool IsSecret(this FieldDescriptor field) => field.GetOptions()?.DebugRedact ?? false;

    /// <summary>Tells a repeat from another request under the same id. Secrets are left out: the hash is kept for good.</summary>
    public static byte[] Fingerprint(this IMessage request)
    {
        var secrets = Secrets.GetOrAdd(request.Descriptor, message =>
            [.. message.Fields.InFieldNumberOrder().Where(IsSecret)]
        );
        if (secrets.Length > 0)
        {
            request = request.Descriptor.Parser.ParseFrom(request.ToByteArray());
            foreach (var secret in secrets)
            {
                secret.Accessor.Clear(request);
            }
        }

        return SHA256.HashData([.. Encoding.ASCII.GetBytes(request.Descriptor.FullName), 0, .. request.ToByteArray()]);
    }
}
