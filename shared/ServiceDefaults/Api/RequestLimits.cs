namespace Calibration.ServiceDefaults.Api;

/// <summary>What no request may pass. Each is far above real use.</summary>
public static class RequestLimits
{
    public const int MessageBytes = 16 << 20;

    /// <summary>A message as JSON, where a file grows by a third.</summary>
    public const int JsonBytes = 24 << 20;

    /// <summary>The numbers, texts and nested messages of one request, as many as a record file may have.</summary>
    public const int Values = Records.Limits.RecordValues;

    public const int TextLength = 2000;

    /// <summary>The text of a defined procedure, which is a whole file.</summary>
    public const int DefinitionLength = 256 << 10;

    /// <summary>A password or a token.</summary>
    public const int SecretLength = 8192;

    public const int ListLength = 5000;

    public const int RequestIdLength = 128;

    public const int ReasonLength = 500;

    public const int PageSize = 500;
}
