using Microsoft.AspNetCore.Http;

namespace OrbitalGrains.Gateway.Requests;

/// <summary>A body's bytes, whatever its <c>Content-Type</c>: the readers tell encoding and format from the content.</summary>
internal sealed record RequestBody(ReadOnlyMemory<byte> Bytes)
{
    public const int MaxBytes = 32 << 20;

    public static async ValueTask<RequestBody> BindAsync(HttpContext http)
    {
        RefuseIfTooLarge(http.Request.ContentLength);
        using var body = new MemoryStream();
        var chunk = new byte[16 << 10];
        while (await http.Request.Body.ReadAsync(chunk, http.RequestAborted) is > 0 and var count)
        {
            RefuseIfTooLarge(body.Length + count);
            body.Write(chunk, 0, count);
        }

        return new RequestBody(body.GetBuffer().AsMemory(0, (int)body.Length));
    }

    private static void RefuseIfTooLarge(long? length)
    {
        if (length > MaxBytes)
        {
            throw new BadHttpRequestException(
                $"The body is larger than the limit of {MaxBytes >> 20} MB. Send a file of elements in several parts.",
                StatusCodes.Status413PayloadTooLarge);
        }
    }
}
