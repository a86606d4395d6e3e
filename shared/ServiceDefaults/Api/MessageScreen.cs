using System.Buffers;
using System.Buffers.Binary;
using System.Collections.Frozen;
using System.IO.Compression;
using System.IO.Pipelines;
using Calibration.Contracts.Api;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Calibration.ServiceDefaults.Api;

/// <summary>
/// Looks at each gRPC message before it is parsed. Two bytes can stand for an object of a hundred, and a compressed message for
/// a thousand times its size, so the size on the wire alone does not bound the memory that parsing takes.
/// </summary>
internal sealed class MessageScreen(PipeReader body, MessageDescriptor type, string? encoding)
    : PipeReader,
        IRequestBodyPipeFeature
{
    // Whether it is compressed, and its length.
    private const int HeaderBytes = 5;

    // Protobuf's own limit, past which its parser refuses.
    private const int DeepestNesting = 100;

    private static readonly FrozenDictionary<string, MessageDescriptor> Requests = ApiCatalog
        .Services.SelectMany(service => service.Methods)
        .ToFrozenDictionary(method => method.Path(), method => method.InputType);

    public PipeReader Reader => this;

    public static Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        if (
            CallPaths.JsonMethod(http) is null
            && http.GetEndpoint()?.Metadata.GetMetadata<GrpcMethodMetadata>() is { } grpc
            && Requests.TryGetValue(grpc.Method.FullName, out var type)
        )
        {
            http.Features.Set<IRequestBodyPipeFeature>(
                new MessageScreen(http.Request.BodyReader, type, http.Request.Headers["grpc-encoding"])
            );
        }

        return next(http);
    }

    /// <summary>gRPC takes one whole message from each read, so what is read always begins with a header.</summary>
    public override async ValueTask<ReadResult> ReadAsync(CancellationToken cancellationToken = default)
    {
        var read = await body.ReadAsync(cancellationToken);
        if (Screen(read.Buffer) is { } refusal)
        {
            body.AdvanceTo(read.Buffer.End);
            throw refusal.ToStatus(whole: false).ToRpcException();
        }

        return read;
    }

    public override bool TryRead(out ReadResult result)
    {
        result = default;
        return false;
    }

    public override void AdvanceTo(SequencePosition consumed) => body.AdvanceTo(consumed);

    public override void AdvanceTo(SequencePosition consumed, SequencePosition examined) =>
        body.AdvanceTo(consumed, examined);

    public override void CancelPendingRead() => body.CancelPendingRead();

    public override void Complete(Exception? exception = null) => body.Complete(exception);

    private static RefusalException TooLarge() =>
        Refuse.Of(StatusCode.ResourceExhausted, "", "message_too_large", RequestLimits.MessageBytes >> 20);

    private static int CountValues(CodedInputStream input, long end, MessageDescriptor message, int depth)
    {
        var count = 0;
        while (input.Position < end && count <= RequestLimits.Values && input.ReadTag() is not 0 and var tag)
        {
            count++;
            var field = message.FindFieldByNumber(WireFormat.GetTagFieldNumber(tag));
            switch (WireFormat.GetTagWireType(tag))
            {
                case WireFormat.WireType.StartGroup or WireFormat.WireType.EndGroup:
                    break;
                case WireFormat.WireType.LengthDelimited
                    when field?.FieldType == FieldType.Message && depth < DeepestNesting:
                    var length = input.ReadLength();
                    count += CountValues(input, input.Position + length, field.MessageType, depth + 1);
                    break;
                case WireFormat.WireType.LengthDelimited
                    when field is { IsRepeated: true, FieldType: not (FieldType.String or FieldType.Bytes) }:
                    var start = input.Position;
                    input.SkipLastField();
                    count += (int)(input.Position - start) / (field.FieldType == FieldType.Double ? sizeof(double) : 1);
                    break;
                default:
                    input.SkipLastField();
                    break;
            }
        }

        return count;
    }

    private RefusalException? Screen(ReadOnlySequence<byte> buffer)
    {
        if (buffer.Length < HeaderBytes)
        {
            return null;
        }

        Span<byte> header = stackalloc byte[HeaderBytes];
        buffer.Slice(0, HeaderBytes).CopyTo(header);
        var (compressed, length) = (header[0] == 1, BinaryPrimitives.ReadUInt32BigEndian(header[1..]));
        if (length > RequestLimits.MessageBytes)
        {
            return TooLarge();
        }

        // A value takes a byte at least, so a usual message needs no count.
        if (buffer.Length < HeaderBytes + length || (!compressed && length <= RequestLimits.Values))
        {
            return null;
        }

        try
        {
            var bytes = buffer.Slice(HeaderBytes, length).ToArray();
            if ((compressed ? Expand(bytes) : bytes) is not { } message)
            {
                return TooLarge();
            }

            using var input = new CodedInputStream(message);
            return CountValues(input, message.Length, type, depth: 0) > RequestLimits.Values
                ? Refuse.Of(StatusCode.ResourceExhausted, "", "too_many_values", RequestLimits.Values)
                : null;
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InvalidDataException)
        {
            return Refuse.Invalid("", "message_malformed", type.Name);
        }
    }

    /// <summary>Null if it would pass the limit.</summary>
    private byte[]? Expand(byte[] compressed)
    {
        using var packed = new MemoryStream(compressed);
        using Stream unpacked =
            encoding == "gzip"
                ? new GZipStream(packed, CompressionMode.Decompress)
                : new ZLibStream(packed, CompressionMode.Decompress);
        using var message = new MemoryStream();
        Span<byte> piece = stackalloc byte[4096];
        while (unpacked.Read(piece) is > 0 and var count)
        {
            if (message.Length + count > RequestLimits.MessageBytes)
            {
                return null;
            }

            message.Write(piece[..count]);
        }

        return message.ToArray();
    }
}
